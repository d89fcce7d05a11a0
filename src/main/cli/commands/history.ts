import type { Command } from 'commander';
import { CALIBRATION_NAMES, titleOf } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import { inTimeOrder, seriesOf } from '../../../shared/history';
import { quantity } from '../../../shared/kinematic-review';
import { ABOUT_TURNS, changesBetween, keyOf } from '../../../shared/quantities';
import type { Project } from '../../project/project';
import { changeLines } from '../change-text';
import { defineCommand, type Output } from '../command';
import { openProject } from '../in-project';
import { table } from '../text';

/** The JSON has them all. */
const MOST_COLUMNS = 8;

function overTime(project: Project): Output {
  const calibrations = CALIBRATION_NAMES.flatMap((calibration) => {
    const { results: all, current } = project.state().calibrations[calibration];
    const results = inTimeOrder(all.filter(({ verdict }) => verdict !== 'failed'));
    const reference = current ?? results.at(-1);
    const listed = results.map(({ id, createdAt, verdict }) => ({
      id,
      createdAt,
      verdict,
      accepted: id === current?.id,
    }));
    return reference ? [{ calibration, results: listed, series: seriesOf(results, reference) }] : [];
  });
  const lines = calibrations.flatMap(({ calibration, results, series }) => {
    const rows = [
      ['', ...results.map(({ id }) => id)],
      ['', ...results.map(({ createdAt }) => createdAt.slice(0, 10))],
      ['', ...results.map(({ verdict, accepted }) => (accepted ? `${verdict}, accepted` : verdict))],
      ...series.map((each) => [
        keyOf(each),
        ...each.points.map((point) => (point ? quantity(point.value, each.unit) : '')),
      ]),
    ];
    const shown = results.length > MOST_COLUMNS ? `, the last ${MOST_COLUMNS} of ${results.length}` : '';
    return [
      `${titleOf(calibration)}${shown}`,
      ...table(rows.map(([name, ...cells]) => [name, ...cells.slice(-MOST_COLUMNS)])),
      '',
    ];
  });
  return { json: { calibrations }, lines: lines.length ? lines.slice(0, -1) : ['There is no result yet.'] };
}

function compared(project: Project, fromId: string, toId?: string): Output {
  const from = project.result(fromId);
  const current = Object.values(project.state().calibrations).find(({ results }) => results.includes(from))?.current;
  const to = toId === undefined ? current : project.result(toId);
  if (!to)
    throw new InputError(`${project.folder} has no accepted result to compare ${fromId} with. Name a second result.`);
  const changes = changesBetween(from, to);
  if (changes.length === 0) throw new InputError(`${from.id} and ${to.id} have no transform or parameter in common.`);
  return {
    json: { from: from.id, to: to.id, changes },
    lines: [...changeLines(changes, [from.id, to.id]), ...(changes[0].group ? ['', ABOUT_TURNS] : [])],
  };
}

export function defineHistory(program: Command): void {
  defineCommand(program, {
    usage: 'history <project> [from] [to]',
    description:
      'Show each parameter through the stored results, or compare two results. One result alone is compared with the accepted one. To roll back, use "project accept".',
    examples: ['history robot.boresight', 'history robot.boresight 0002-align 0007-align'],
    run: async ([folder, from, to]) => {
      const project = await openProject(folder, { readOnly: true });
      return from === undefined ? overTime(project) : compared(project, from, to);
    },
  });
}
