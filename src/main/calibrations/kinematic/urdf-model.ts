import type { UrdfSystem } from '../../../shared/kinematic-config';
import { fromXyzRpy, IDENTITY, invert, rotationVectorOf, translationOf, type Pose } from '../../../shared/pose';
import { vectorAt } from '../../../shared/vector';
import { poseAt } from '../../numerics/bundle/path';
import type { Joint, Robot } from '../../robot/model';
import { frameName } from '../../robot/transform-tree';
import { Model, type Chain, type Link } from './model';

export const sixOf = (pose: Pose): number[] => [...translationOf(pose), ...rotationVectorOf(pose)];
export const moves = ({ type }: Joint): boolean => type === 'revolute' || type === 'continuous' || type === 'prismatic';

/** The joints from the robot's root down to a link. */
export function jointsAbove(robot: Robot, link: string): Joint[] {
  const byChild = new Map(robot.joints.map((joint) => [joint.child, joint]));
  const joints: Joint[] = [];
  for (let joint = byChild.get(link); joint; joint = byChild.get(joint.parent)) joints.push(joint);
  return joints.reverse();
}

interface Driven {
  chain: Chain;
  gearingAt: number;
}

/** Every joint origin is a transform under the joint's name, and a joint moves as `origin · motion(axis, q)`. */
export function urdfModel(configName: string, system: UrdfSystem, robot: Robot): Model {
  const model = new Model(configName);
  const links = new Map(robot.links.map(({ name }) => [name, name]));
  const above = (link: string, who: string): Joint[] =>
    jointsAbove(robot, model.lookUp(links, frameName(link), `${who} names the link`));
  const aboveBase = above(system.base_link, 'base_link');

  const chains = new Map<string, Driven>();
  for (const [id, entry] of Object.entries(system.sensors.chains)) {
    const [toRoot, toTip] = [above(entry.root, id), above(entry.tip, id)];
    if (toRoot.some((joint, at) => joint !== toTip[at])) model.fail(`the tip of ${id} does not hang from its root.`);
    const names = toTip
      .slice(toRoot.length)
      .filter(moves)
      .map(({ name }) => name);
    const gearingAt = model.addGearing('chains', id, names.length, entry);
    chains.set(id, { chain: model.addChain(id, entry.cov.joint_angles, names), gearingAt });
  }
  const lasers = Object.entries(system.sensors.tilting_lasers).map(([id, entry]) => {
    const gearingAt = model.add('tilting_lasers', id, 'gearing', 'gearing', '', entry.gearing);
    return { id, entry, gearingAt, chain: model.addChain(id, [entry.cov.tilt], [entry.joint]) };
  });

  const origins = new Map(robot.joints.map(({ name, origin }) => [name, origin]));
  for (const id of chains.keys()) origins.set(`${id}_cb`, IDENTITY);
  for (const [name, six] of Object.entries(system.transforms))
    origins.set(name, fromXyzRpy(vectorAt(six, 0), vectorAt(six, 3)));
  for (const [name, origin] of origins) model.addTransform(name, sixOf(origin));
  const transform = (name: string): Link & { kind: 'transform' } => ({
    kind: 'transform',
    at: model.lookUp(model.transforms, name, 'it needs'),
  });

  /** Joints that the chain does not read stand at zero. */
  function follow(id: string, link: string, driven?: Driven): Link[] {
    const joints = above(link, id);
    const shared = aboveBase.filter((joint, at) => joint === joints[at]).length;
    const initial = model.parameters.map((parameter) => parameter.initial);
    const up = aboveBase
      .slice(shared)
      .map(({ name }): Link => ({ kind: 'fixed', pose: invert(poseAt(initial, transform(name).at)) }));
    const down = joints.slice(shared).flatMap(({ name, type, axis }): Link[] => {
      const index = driven?.chain.jointNames?.indexOf(name) ?? -1;
      if (!driven || index < 0) return [transform(name)];
      const motion = type === 'prismatic' ? 'slide' : 'turn';
      return [transform(name), { kind: 'joint', motion, axis, index, gearingAt: driven.gearingAt + index }];
    });
    return [...up.reverse(), ...down];
  }

  for (const laser of lasers) {
    const { id, entry, chain } = laser;
    const carriers = new Map(
      above(entry.frame_id, id)
        .filter(moves)
        .map((joint) => [joint.name, joint]),
    );
    model.lookUp(carriers, entry.joint, `${id} is tilted by the joint`);
    const sigmas = { bearingSigma: entry.cov.bearing, rangeSigma: entry.cov.range };
    model.sensors.push({ kind: 'laser', id, bagId: id, chain, links: follow(id, entry.frame_id, laser), ...sigmas });
  }
  for (const [id, driven] of chains) {
    const toBoard = [...follow(id, system.sensors.chains[id].tip, driven), transform(`${id}_cb`)];
    model.sensors.push({ kind: 'chain', id, bagId: id, chain: driven.chain, links: toBoard });
  }
  for (const [id, entry] of Object.entries(system.sensors.rectified_cams)) {
    const driven = chains.get(entry.chain_id ?? '');
    const toCamera = follow(id, entry.frame_id, driven);
    model.sensors.push({
      kind: 'camera',
      id,
      bagId: id,
      chain: driven?.chain,
      links: toCamera,
      ...model.addCamera(id, entry),
    });
  }
  model.addBoards(system.checkerboards);
  return model;
}
