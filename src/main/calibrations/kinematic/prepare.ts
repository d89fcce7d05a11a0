import { InputError } from '../../../shared/errors';
import type { KinematicConfig } from '../../../shared/kinematic-config';
import type { Sample } from '../../../shared/kinematic-samples';
import type { Finding } from '../../../shared/result';
import type { KinematicSettings } from '../../../shared/settings/kinematic';
import type { Robot } from '../../robot/model';
import { dhModel } from './dh-model';
import * as say from './findings';
import type { Model } from './model';
import { allTogether, planSteps, type PlannedStep } from './plan';
import { inFrame, likelierFrame, placeBoards, seatGrips, turnBack } from './start';
import { urdfModel } from './urdf-model';
import { initialValues, localsAt, prepareShots, type BoardFrame, type Shot } from './views';

export interface KinematicData {
  config: KinematicConfig;
  samples: readonly Sample[];
  /** A URDF-era configuration needs it. */
  robot?: Robot;
  exclude?: readonly number[];
  /** Samples that the solve never sees, to be predicted by its answer. */
  validation?: readonly Sample[];
}

/** The data and the configuration, matched and checked. */
export interface Prepared {
  model: Model;
  steps: PlannedStep[];
  frame: BoardFrame;
  shots: Shot[];
  /** Left out by the user, or as repeats. They are still drawn. */
  excluded: Shot[];
  /** By sample, the sensors whose corners were reversed. */
  turned: Map<number, string[]>;
  /** Where the first step begins. */
  values: Float64Array;
  findings: Finding[];
}

function modelOf({ config: { name, geometry }, robot }: KinematicData): Model {
  if (geometry.era === 'dh') return dhModel(name, geometry.system, geometry.sensors);
  if (robot) return urdfModel(name, geometry.system, robot);
  throw new InputError(
    `${name} takes its geometry from a URDF, but the bag has no robot_description. Give the robot's URDF.`,
  );
}

/** The PR2 estimator starts the boards where it is told to, or else at zero. */
function placeAsTold(
  { initialPoses, geometry, name }: KinematicConfig,
  model: Model,
  values: Float64Array,
  indices: number[],
  count: number,
): void {
  if (initialPoses && initialPoses.length !== count && initialPoses.length !== indices.length) {
    throw new InputError(`${name}: initial_poses has ${initialPoses.length} poses for ${count} samples`);
  }
  const fallback = geometry.era === 'urdf' ? geometry.system.default_floating_initial_pose : undefined;
  indices.forEach((index, kept) => {
    values.set(initialPoses?.[initialPoses.length === count ? index : kept] ?? fallback ?? [], localsAt(model, index));
  });
}

/** The samples whose every number is that of an earlier one. */
function repeatsAmong(samples: readonly Sample[], leftOut: ReadonlySet<number>): number[] {
  const seen = new Set<string>();
  return [...samples.keys()].filter((index) => {
    const { cameras, lasers, chains } = samples[index];
    const key = [...cameras, ...lasers].map(({ points }) => points) + ';' + chains.map(({ positions }) => positions);
    return !leftOut.has(index) && seen.size === seen.add(key).size;
  });
}

export function prepare(data: KinematicData, { plain, boardFrame }: KinematicSettings): Prepared {
  const { config, samples } = data;
  const model = modelOf(data);
  const { steps, findings } = planSteps(config, model);
  const { sensors, free } = allTogether(steps);
  const leftOut = new Set([...config.skip, ...(data.exclude ?? [])]);
  const repeats = plain ? [] : repeatsAmong(samples, leftOut);
  for (const index of repeats) leftOut.add(index);
  const isKept = ({ index }: Shot): boolean => !leftOut.has(index);
  const usable = prepareShots(
    model,
    model.sensors.filter(({ id }) => sensors.includes(id)),
    samples,
    leftOut,
  );
  findings.push(...usable.findings, ...say.beyondTheBag([...leftOut], samples.length), ...say.repeatedSamples(repeats));

  const values = initialValues(model, samples.length);
  const eraFrame = config.geometry.era === 'dh' ? 'corner' : undefined;
  const frame = boardFrame === 'auto' ? (eraFrame ?? likelierFrame(usable.shots.filter(isKept), values)) : boardFrame;
  if (boardFrame === 'auto' && !eraFrame && frame === 'corner') findings.push(say.OLD_BOARD_FRAME);
  let shots = inFrame(usable.shots, frame);

  let turned = new Map<number, string[]>();
  if (plain)
    placeAsTold(
      config,
      model,
      values,
      [...samples.keys()].filter((index) => !leftOut.has(index)),
      samples.length,
    );
  else {
    findings.push(
      ...seatGrips(shots.filter(isKept), values, free).map((at) => say.gripReplaced(model.parameters[at].owner)),
    );
    ({ shots, turned } = turnBack(shots, values));
    placeBoards(shots, values);
    findings.push(...say.turnedBoards(new Map([...turned].filter(([index]) => !leftOut.has(index)))));
  }
  if (!shots.some(isKept)) findings.push(say.noSamples(samples, sensors));
  return {
    model,
    steps,
    frame,
    shots: shots.filter(isKept),
    excluded: shots.filter((shot) => !isKept(shot)),
    turned,
    values,
    findings,
  };
}
