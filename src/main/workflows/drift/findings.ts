import { titleOf } from '../../../shared/calibrations';
import type { Agreement, Movement, Size } from '../../../shared/drift';
import { quantity } from '../../../shared/kinematic-review';
import { groupOf } from '../../../shared/quantities';
import type { Finding } from '../../../shared/result';

const amountOf = ({ angleRad, distanceM, sigmas }: Size): string =>
  `${quantity(angleRad, 'rad')} and ${quantity(distanceM, 'm')}, which is ${sigmas.toFixed(0)} sigma`;

export function movementFinding(movement: Movement, lidarsCompared: boolean): Finding {
  const { frame, candidates, againstFloor } = movement;
  const common = { severity: 'error', code: 'sensor-moved' } as const;
  const again = 'then calibrate the lidars and the floor again.';
  if (frame === null) {
    return {
      ...common,
      message: `${candidates[0]} has moved against ${candidates[1]} by ${amountOf(movement)}. The data cannot tell which of the two it was.`,
      advice: `Check both mounts, ${again}`,
    };
  }
  if (!againstFloor) {
    return { ...common, message: `${frame} has moved by ${amountOf(movement)}.`, advice: `Check its mount, ${again}` };
  }
  const cause = lidarsCompared
    ? 'The lidars moved as one, so look at the wheels, the load and what carries the lidars.'
    : "It may be the lidar's mount, the wheels or the load.";
  return {
    ...common,
    code: 'floor-moved',
    message: `${frame} has moved against the floor by ${amountOf(movement)}.`,
    advice: `${cause} A floor that is not flat does the same: check again after half a turn, and if it stays, calibrate the floor again.`,
  };
}

export const differenceFinding = (agreement: Agreement): Finding => ({
  code: 'may-have-moved',
  severity: 'warning',
  message: `${groupOf(agreement)} differs by ${amountOf(agreement)}, but this data is weak enough to explain that.`,
  advice: 'Check again with a few seconds of the robot standing still on a flat floor, near walls.',
});

export function blindFinding(agreement: Agreement): Finding {
  const unseen = agreement.changes.flatMap(({ name, sigma }) => (sigma === null ? name : []));
  const why = unseen.length
    ? `does not determine its ${new Intl.ListFormat('en-GB').format(unseen)}`
    : 'could miss a knock of 0.3° or 2 cm';
  return {
    code: 'cannot-tell',
    severity: 'warning',
    message: `${groupOf(agreement)} shows no change, but this data ${why}.`,
    advice: 'Check again near a corner, with some furniture and clear floor in view.',
  };
}

export const unmeasured = (calibration: string, { message, advice }: Omit<Finding, 'code' | 'severity'>): Finding => ({
  code: 'not-measured',
  severity: 'error',
  message: `${titleOf(calibration)} could not be checked. ${message}`,
  advice,
});

export const notCovered = (calibrations: readonly string[]): Finding => ({
  code: 'not-covered',
  severity: 'note',
  message: `This says nothing of ${new Intl.ListFormat('en-GB').format(calibrations.map(titleOf))}.`,
  advice:
    'The check compares lidars with each other and with the floor. To check the rest, calibrate again and compare in History.',
});

export const FLOOR_ALONE: Finding = {
  code: 'floor-alone',
  severity: 'note',
  message: 'Only the floor was compared, and it does not show a turn about the vertical or a sideways shift.',
  advice: 'With two lidars or more, accept an alignment: the check then sees those too.',
};

export const SAME_DATA: Finding = {
  code: 'same-data',
  severity: 'note',
  message: 'The calibration itself was made from this source, so this says nothing of the robot today.',
  advice: 'Check with a new recording, or live.',
};
