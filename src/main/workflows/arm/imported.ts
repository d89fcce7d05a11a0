// robot_calibration's samples and parameters in our terms.
import type { Recipe } from '../../../shared/arm-setup';
import { cameraOfInfo } from '../../../shared/camera';
import { add, norm, subtract, type Vec3 } from '../../../shared/vector';
import type { Shot, Sighting } from '../../calibrations/arm/arrange';
import type { ArmData, Depth, Measurement } from '../../calibrations/arm/data';
import type { CalibrationData, Observation } from '../../formats/arm/calibration-data';
import type { Robot } from '../../robot/model';
import { surfaceBlocks, surfaceOf, type Meshes } from './surfaces';

const isSeeing = ({ info }: Observation): boolean => info.P[0] > 0;

type Kind = Recipe['models'][string]['type'];

/** A depth camera reports a point that it could not measure as having no depth. */
const isMeasured = (point: Vec3, kind: Kind): boolean =>
  point.every(Number.isFinite) && (kind !== 'camera3d' || point[2] !== 0);

function depthOf({ info, parameters }: Observation, kind: Kind): Depth | undefined {
  const camera = kind === 'camera3d' ? cameraOfInfo(info, true) : undefined;
  return (
    camera && {
      camera,
      offsetM: (parameters.get('z_offset_mm') ?? 0) / 1000,
      scaling: parameters.get('z_scaling') || 1,
    }
  );
}

/** The board finders number the corners from whichever end comes first in the image. */
function symmetryOf(points: readonly Vec3[]): number {
  const ends = points.map((point, n) => add(point, points[points.length - 1 - n]));
  return points.length > 8 && ends.every((both) => both[2] === 0 && norm(subtract(both, ends[0])) < 1e-6) ? 2 : 1;
}

function paired(seen: Observation, carried: Observation, kind: Kind): Measurement | undefined {
  const kept = [...seen.points.keys()].filter((n) => isMeasured(seen.points[n], kind));
  if (kept.length === 0 || seen.points.length !== carried.points.length) return undefined;
  const [points, measured] = [carried, seen].map((each) => kept.map((n) => each.points[n]));
  const symmetry = symmetryOf(points);
  if (kind !== 'camera2d') return { kind: 'points', points, measured, symmetry, depth: depthOf(seen, kind) };
  const camera = cameraOfInfo(seen.info, true);
  return camera && { kind: 'pixels', points, pixels: measured.map(([u, v]) => [u, v]), camera, symmetry };
}

/** Without a parameter file: each camera's observation, with the one of as many points that no camera made. */
function unaided({ observations }: CalibrationData, robot: Robot): Sighting[] {
  return observations.filter(isSeeing).flatMap((seen) => {
    const carried = observations.find((other) => !isSeeing(other) && other.points.length === seen.points.length);
    const measurement =
      carried && paired(seen, carried, seen.points.every((point) => point[2] === 0) ? 'camera2d' : 'camera3d');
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

/** Steps repeat their error blocks, and each is measured once. */
const keyOf = (block: object): string => JSON.stringify(block);
const once = <Block extends object>(blocks: Block[]): Block[] => [
  ...new Map(blocks.map((block) => [keyOf(block), block])).values(),
];

function byRecipe({ observations }: CalibrationData, recipe: Recipe, meshes: Meshes): Sighting[] {
  const { models, steps } = recipe;
  const observed = (name: string): Observation | undefined => observations.find(({ sensor }) => sensor === name);
  const pointsOf = (name: string): Vec3[] =>
    observed(name)?.points.filter((point) => isMeasured(point, models[name].type)) ?? [];
  const pairs = once(steps.flatMap((step) => step.pairs)).flatMap((pair): Sighting[] => {
    const [seen, carried, { frame, lens, type }] = [observed(pair.sensor), observed(pair.carrier), models[pair.sensor]];
    const measurement = seen && carried && paired(seen, carried, type);
    const link = models[pair.carrier].frame;
    const target = carried?.frame && carried.frame !== link ? carried.frame : `${pair.carrier}_points`;
    return measurement ? [{ frame, lens, target, on: { link, place: 'link' }, measurement, model: keyOf(pair) }] : [];
  });
  const surfaces = once(steps.flatMap(surfaceBlocks)).flatMap((block): Sighting[] => {
    const [seen, measured, { frame, lens, type }] = [
      observed(block.sensor),
      pointsOf(block.sensor),
      models[block.sensor],
    ];
    const { name: target, link, surface } = surfaceOf(block, recipe, meshes, pointsOf);
    if (!seen || !surface || measured.length === 0) return [];
    const measurement = { kind: 'surface', measured, surface, depth: depthOf(seen, type) } as const;
    return [{ frame, lens, target, on: { link, place: 'link' }, measurement, model: keyOf(block) }];
  });
  return [...pairs, ...surfaces];
}

export const importedShot = (data: CalibrationData, robot: Robot, meshes: Meshes, recipe?: Recipe): Shot => ({
  joints: data.joints,
  approach: {},
  sightings: recipe ? byRecipe(data, recipe, meshes) : unaided(data, robot),
});

export function givenSteps({ steps, initial, priors }: Recipe): ArmData['given'] {
  return {
    initial,
    priors,
    steps: steps.map((step) => {
      const keys = [...step.pairs, ...surfaceBlocks(step)].map(keyOf);
      return { name: step.name, free: step.free, uses: ({ model = '' }) => keys.includes(model) };
    }),
  };
}
