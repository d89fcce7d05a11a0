// Says where each sensor and target is, from the set-up, the data and the URDF, in that order.
import { ROOM, type ArmSetup } from '../../../shared/arm-setup';
import { InputError } from '../../../shared/errors';
import { suggestion } from '../../../shared/suggest';
import type { Robot } from '../../robot/model';
import { moves } from '../kinematic/urdf-model';
import { chainBetween, proposeCameraLink, proposeTargetLink, requireLink, sensorMount, targetMount } from './chain';
import type { ArmSample, Measurement, Mount, Stance, View } from './data';
import { readingOf } from './model';
import { roughCost } from './start';

/** The other way round must fit this many times better to replace the proposal. */
const CLEARLY_BETTER = 4;

/** A view before it is known where its sensor and target are. */
export interface Sighting extends Pick<View, 'lens' | 'model'> {
  frame: string;
  target: string;
  /** Where the data itself puts the target. */
  on?: Omit<Mount, 'name'>;
  measurement: Measurement;
}

export interface Shot extends Stance {
  sightings: Sighting[];
}

type Links = Pick<ArmSetup, 'cameraLink' | 'targetLink'>;

export const linkOf = ({ link, place }: Mount): string => (place === 'room' ? ROOM : link);

const plainly = (name: string): string => name.toLowerCase().replace(/[\s_-]+/g, '_');

/** Under the URDF's own spelling, and without what it does not have. */
function withKnownJoints(robot: Robot, shots: readonly Shot[]): Shot[] {
  const names = robot.joints.filter(moves).map(({ name }) => name);
  const spelling = new Map([
    ...names.map((name) => [plainly(name), name] as const),
    ...names.map((name) => [name, name] as const),
  ]);
  const known = (values: Stance['joints']): Stance['joints'] =>
    Object.fromEntries(
      Object.entries(values).flatMap(([given, value]) => {
        const name = spelling.get(given) ?? spelling.get(plainly(given));
        return name ? [[name, value]] : [];
      }),
    );
  const renamed = shots.map((shot) => ({ ...shot, joints: known(shot.joints), approach: known(shot.approach) }));
  const [first] = shots.flatMap(({ joints }) => Object.keys(joints));
  if (first === undefined || renamed.some(({ joints }) => Object.keys(joints).length)) return renamed;
  throw new InputError(
    `The description of "${robot.name}" has none of the samples' joints, such as "${first}". ${suggestion(first, names)}`,
  );
}

function mounted(robot: Robot, shots: readonly Shot[], { cameraLink, targetLink }: Links): ArmSample[] {
  const read = new Set(shots.flatMap(({ joints }) => Object.keys(joints)));
  const mounts = new Map<string, Pick<View, 'sensor' | 'target'>>();
  const mountsOf = ({ frame, target, on, measurement }: Sighting): Pick<View, 'sensor' | 'target'> => {
    const sensor = sensorMount(
      robot,
      cameraLink ?? proposeCameraLink(robot, read, frame, measurement.kind === 'pixels'),
      frame,
    );
    if (on) return { sensor, target: { name: target, ...on, link: requireLink(robot, on.link) } };
    return { sensor, target: targetMount(robot, targetLink ?? proposeTargetLink(robot, read, sensor), target) };
  };
  const samples = shots.map(({ sightings, ...stance }, index) => ({
    index,
    ...stance,
    views: sightings.map((sighting): View => {
      const { frame, target, measurement, lens, model } = sighting;
      const key = `${frame}\n${target}`;
      const known = mounts.get(key) ?? mountsOf(sighting);
      mounts.set(key, known);
      return { ...known, measurement, lens, model };
    }),
  }));
  // A joint that other samples have and this one lacks could have stood anywhere.
  const needed = [...mounts.values()]
    .flatMap(({ sensor, target }) => chainBetween(robot, sensor, target).flat())
    .filter(({ name }) => read.has(name));
  return samples.map((sample) =>
    needed.every((joint) => readingOf(joint, sample) !== undefined) ? sample : { ...sample, views: [] },
  );
}

/** Where nothing says which of the two the hand carries, the samples decide. */
export function arrange(robot: Robot, given: readonly Shot[], links: Links): ArmSample[] {
  const shots = withKnownJoints(robot, given);
  const proposed = mounted(robot, shots, links);
  const view = proposed.find(({ views }) => views.length)?.views[0];
  const isOpen =
    !links.cameraLink &&
    !links.targetLink &&
    shots.every(({ sightings }) => sightings.every(({ frame, on }) => !on && frame !== view?.sensor.link));
  if (!view || !isOpen || shots.length < 6) return proposed;
  const hand = view.target.place === 'room' ? view.sensor.link : view.target.link;
  const others = [
    { cameraLink: ROOM, targetLink: hand },
    { cameraLink: hand, targetLink: ROOM },
  ]
    .filter(({ cameraLink }) => cameraLink !== linkOf(view.sensor))
    .map((other) => mounted(robot, shots, other));
  const cost = roughCost(robot, proposed);
  return (cost > 1 && others.find((other) => CLEARLY_BETTER * roughCost(robot, other) < cost)) || proposed;
}
