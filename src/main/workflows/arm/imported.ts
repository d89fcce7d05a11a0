// robot_calibration's samples and parameters in our terms.
import type { Recipe } from '../../../shared/arm-setup';
import { cameraOfInfo } from '../../../shared/camera';
import { vectorAt } from '../../../shared/vector';
import type { Shot, Sighting } from '../../calibrations/arm/arrange';
import type { ArmData, Depth, Measurement } from '../../calibrations/arm/data';
import type { CalibrationData, Observation } from '../../formats/arm/calibration-data';
import type { Robot } from '../../robot/model';

const isSeeing = ({ info }: Observation): boolean => info.P[0] > 0;
const isFinitePoint = (point: readonly number[]): boolean => point.every(Number.isFinite);

function depthOf({ info, parameters }: Observation): Depth | undefined {
  const camera = cameraOfInfo(info, true);
  return (
    camera && {
      camera,
      offsetM: (parameters.get('z_offset_mm') ?? 0) / 1000,
      scaling: parameters.get('z_scaling') || 1,
    }
  );
}

function paired(seen: Observation, carried: Observation, isFlat: boolean): Measurement | undefined {
  const kept = [...seen.points.keys()].filter(
    (n) => isFinitePoint(seen.points[n]) && (isFlat || seen.points[n][2] !== 0),
  );
  if (kept.length === 0 || seen.points.length !== carried.points.length) return undefined;
  const [points, measured] = [carried, seen].map((each) => kept.map((n) => each.points[n]));
  if (!isFlat) return { kind: 'points', points, measured, depth: depthOf(seen) };
  const camera = cameraOfInfo(seen.info, true);
  // Its finder numbers the corners from whichever end comes first in the image.
  return (
    camera && {
      kind: 'pixels',
      points,
      pixels: measured.map(([u, v]) => [u, v]),
      camera,
      symmetry: points.length > 8 ? 2 : 1,
    }
  );
}

/** Without a parameter file: each camera's observation, with the one of as many points that no camera made. */
function unaided({ observations }: CalibrationData, robot: Robot): Sighting[] {
  return observations.filter(isSeeing).flatMap((seen) => {
    const carried = observations.find((other) => !isSeeing(other) && other.points.length === seen.points.length);
    const measurement =
      carried &&
      paired(
        seen,
        carried,
        seen.points.every((point) => point[2] === 0),
      );
    if (!measurement) return [];
    const on = robot.links.some(({ name }) => name === carried.frame)
      ? ({ link: carried.frame, place: 'link' } as const)
      : undefined;
    return [
      {
        frame: seen.frame || seen.info.frame,
        target: on ? `${carried.sensor}_points` : carried.frame || 'checkerboard',
        on,
        measurement,
        lens: seen.sensor,
      },
    ];
  });
}

const pairKey = ({ sensor, carrier }: { sensor: string; carrier: string }): string => `${sensor}\n${carrier}`;
const planeKey = ({ sensor, plane }: { sensor: string; plane: number[] }): string => `${sensor}\n${plane.join()}`;
const uniqueBy = <Item>(items: Item[], key: (item: Item) => string): Item[] => [
  ...new Map(items.map((item) => [key(item), item])).values(),
];

function byRecipe({ observations }: CalibrationData, { models, steps, baseLink }: Recipe): Sighting[] {
  const observed = (name: string): Observation | undefined => observations.find(({ sensor }) => sensor === name);
  const pairs = uniqueBy(
    steps.flatMap((step) => step.pairs),
    pairKey,
  ).flatMap((pair): Sighting[] => {
    const [seen, carried, { frame, lens, type }] = [observed(pair.sensor), observed(pair.carrier), models[pair.sensor]];
    const measurement = seen && carried && paired(seen, carried, type === 'camera2d');
    const link = models[pair.carrier].frame;
    const target = carried?.frame && carried.frame !== link ? carried.frame : `${pair.carrier}_points`;
    return measurement ? [{ frame, lens, target, on: { link, place: 'link' }, measurement, model: pairKey(pair) }] : [];
  });
  const planes = uniqueBy(
    steps.flatMap((step) => step.planes),
    planeKey,
  ).flatMap((each): Sighting[] => {
    const [seen, { frame, lens }] = [observed(each.sensor), models[each.sensor]];
    const measured = seen?.points.filter((point) => isFinitePoint(point) && point[2] !== 0) ?? [];
    const measurement = {
      kind: 'plane',
      measured,
      normal: vectorAt(each.plane, 0),
      offsetM: each.plane[3],
      depth: seen && depthOf(seen),
    } as const;
    return measured.length
      ? [{ frame, lens, target: 'plane', on: { link: baseLink, place: 'link' }, measurement, model: planeKey(each) }]
      : [];
  });
  return [...pairs, ...planes];
}

export const importedShot = (data: CalibrationData, robot: Robot, recipe?: Recipe): Shot => ({
  joints: data.joints,
  approach: {},
  sightings: recipe ? byRecipe(data, recipe) : unaided(data, robot),
});

export function givenSteps({ steps, initial, priors }: Recipe): ArmData['given'] {
  return {
    initial,
    priors,
    steps: steps.map(({ name, free, pairs, planes }) => {
      const keys = [...pairs.map(pairKey), ...planes.map(planeKey)];
      return { name, free, uses: ({ model = '' }) => keys.includes(model) };
    }),
  };
}
