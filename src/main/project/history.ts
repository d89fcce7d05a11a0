import { CALIBRATIONS, type CalibrationName } from '../../shared/calibrations';
import type { CalibrationState, ProjectFile, ProjectState, StoredResult } from '../../shared/project';

export const entryOf = (file: ProjectFile, name: string): ProjectFile['calibrations'][string] =>
  file.calibrations[name] ?? { setup: {}, settings: {}, accepted: [] };

export const currentId = (file: ProjectFile, name: string): string | undefined => entryOf(file, name).accepted.at(-1);

/** Derived and never stored, so that an undo clears it again. */
function staleness(file: ProjectFile, all: readonly StoredResult[], result?: StoredResult): string | undefined {
  if (!result) return undefined;
  const { title, restsOn } = CALIBRATIONS[result.calibration as CalibrationName];
  for (const name of restsOn) {
    const [used, now] = [result.provenance.restsOn[name] ?? undefined, currentId(file, name)];
    const basis = CALIBRATIONS[name].title;
    if (used === undefined && now !== undefined) return `${title} was solved before ${basis} was accepted.`;
    if (used !== now) return `${title} rests on a ${basis} result that is no longer the accepted one.`;
    const inherited = staleness(
      file,
      all,
      all.find(({ id }) => id === now),
    );
    if (inherited) return `${title} rests on a stale result. ${inherited}`;
  }
  return undefined;
}

export function calibrationState(file: ProjectFile, all: readonly StoredResult[], name: string): CalibrationState {
  const { setup, settings, accepted } = entryOf(file, name);
  const results = all.filter(({ calibration }) => calibration === name);
  const current = results.find(({ id }) => id === accepted.at(-1));
  const newest = results.at(-1);
  const pending = newest && !accepted.includes(newest.id) ? newest : undefined;
  return { setup, settings, results, current, pending, stale: staleness(file, all, current) };
}

/** The accepted results, each with why it is stale if it is. */
export const currentResults = ({ calibrations }: ProjectState): { result: StoredResult; stale?: string }[] =>
  Object.values(calibrations).flatMap(({ current, stale }) => (current ? [{ result: current, stale }] : []));
