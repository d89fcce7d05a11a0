import { compose, fromTranslation, IDENTITY, invert, rotate, type Pose } from '../../../shared/pose';
import { conclude } from '../../../shared/result';
import type { AlignSettings } from '../../../shared/settings/align';
import { ZERO } from '../../../shared/vector';
import { sum } from '../../numerics/statistics';
import { withWorkspace, type Workspace } from '../../numerics/workspace';
import { emptyCapture } from '../scans/findings';
import { collectStations, type Stations } from '../scans/stations';
import type { Solution, SolveContext, Solver } from '../solver';
import { adjustRig, type Adjustment } from './adjust';
import type { AlignData } from './data';
import { solvePlain } from './plain';
import { reportAlignment } from './report';
import { reviewAlignment } from './review';
import { closeLoops, placeLidars, type Loop, type Placement, type RigProblem } from './rig';
import { prepareViews } from './view';

/** Past this many channels in all, the dense solve would take seconds. */
const MAX_CHANNELS = 768;

function adjust(
  { workspace, settings }: RigProblem,
  { stations, rings }: Stations,
  placements: readonly Placement[],
  loops: readonly Loop[],
  { base }: AlignData,
): Adjustment | undefined {
  const perChannel = settings.channels && sum(rings) <= MAX_CHANNELS;
  const lidars = rings.map((count, lidar) => {
    const channels = perChannel && count > 0 ? count : 1;
    if (lidar === 0) return { pose: IDENTITY, channels };
    const { pose, freedoms, heldAt } = placements[lidar - 1];
    return { pose, channels, held: { freedoms, guess: heldAt } };
  });
  return adjustRig(
    workspace,
    stations,
    lidars,
    [...placements, ...loops].map(({ link }) => link),
    settings,
    rotate(invert(base?.T_base_target ?? IDENTITY), [0, 0, 1]),
  );
}

async function solveFused(
  workspace: Workspace,
  data: AlignData,
  settings: AlignSettings,
  context: SolveContext,
): Promise<Solution> {
  const scans = await collectStations(workspace, data, settings, context);
  if (scans.stations.length === 0) {
    const outcome = conclude({
      calibration: 'align',
      findings: [emptyCapture(data.lidars, scans.mostReturns)],
      transforms: [],
      metrics: {},
    });
    return { outcome, review: () => reviewAlignment(data, [], { before: [], after: [] }, { freeAxes: [], plots: [] }) };
  }
  const step = (fraction: number, stage: string): void => {
    context.signal?.throwIfAborted();
    context.progress(fraction, stage);
  };

  step(0.6, 'Finding the pose');
  const anchors = scans.anchors.map(fromTranslation);
  const fromSensor = scans.anchors.map((anchor) => anchor === ZERO);
  const guesses = data.lidars.map(
    ({ T_target_lidar: T }, index): Pose | undefined => T && compose(invert(anchors[0]), T, anchors[index]),
  );
  const problem = {
    workspace,
    settings,
    guesses,
    views: scans.stations.map(({ clouds }) => prepareViews(workspace, clouds, fromSensor)),
  };
  const placements = placeLidars(problem, (fraction) => step(0.6 + 0.25 * fraction, 'Finding the pose'));

  step(0.85, 'Fitting planes at full resolution');
  const placed = placements.every(({ doubts }) => doubts.every(({ severity }) => severity !== 'error'));
  const loops = placed ? closeLoops(problem, placements) : [];
  const adjustment = placed ? adjust(problem, scans, placements, loops, data) : undefined;

  const { outcome, after, ...extras } = reportAlignment({ data, settings, scans, placements, loops, adjustment });
  const shown = scans.stations[0].clouds.map((cloud) => cloud.slice());
  step(1, 'Done');
  return {
    outcome,
    review: () => reviewAlignment(data, shown, { before: guesses.map((guess) => guess ?? IDENTITY), after }, extras),
  };
}

/** Aligns every lidar with the first. */
export const solveAlignment: Solver<AlignData, AlignSettings> = (data, settings, context) =>
  withWorkspace(context.threads, (workspace) =>
    (settings.plain ? solvePlain : solveFused)(workspace, data, settings, context),
  );
