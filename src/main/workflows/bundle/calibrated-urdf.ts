import { BASE_FOOTPRINT, BASE_LINK } from '../../../shared/frames';
import { compose, fromRows, IDENTITY, invert, poseError, type Pose } from '../../../shared/pose';
import { addFixedLink, patchUrdf } from '../../formats/urdf-patch';
import { robotTree } from '../../robot/kinematics';
import type { Joint, Robot } from '../../robot/model';
import { parseUrdf } from '../../robot/urdf';
import { BUNDLE } from '../../project/bundle/manifest';
import { leftOut, type Mount } from './mounts';

function isSame(a: Pose, b: Pose): boolean {
  const { distanceM, angleRad } = poseError(a, b);
  return distanceM + angleRad < 1e-9;
}

/** The joints from the root down to a link. */
function jointsTo(robot: Robot, link: string): Joint[] {
  const byChild = new Map(robot.joints.map((joint) => [joint.child, joint]));
  const joints: Joint[] = [];
  for (let joint = byChild.get(link); joint; joint = byChild.get(joint.parent)) joints.push(joint);
  return joints.reverse();
}

/** The joints between two links, on each one's side of their nearest common ancestor. */
function jointsBetween(robot: Robot, { parent, child }: Mount): { toParent: Joint[]; toChild: Joint[] } {
  const [toParent, toChild] = [jointsTo(robot, parent), jointsTo(robot, child)];
  const shared = toParent.filter((joint, depth) => joint === toChild[depth]).length;
  return { toParent: toParent.slice(shared), toChild: toChild.slice(shared) };
}

/** A robot's description, into which one result after another is written. All that they leave alone stays as typed. */
export class CalibratedUrdf {
  readonly notes: string[] = [];
  /** Those that it holds. */
  readonly mounts: Mount[] = [];
  #text = '';
  #robot!: Robot;

  constructor(text: string) {
    // Whatever it was saved as, it is written as UTF-8.
    this.#use(text.replace(/^(\s*<\?xml[^>]*encoding=["'])(?!utf-8)[^"']*/i, '$1UTF-8'));
  }

  get text(): string {
    return this.#text;
  }

  /** The joint that keeps a mount from being one fixed transform. */
  movingJointOf(mount: Mount): Joint | undefined {
    if (!this.#has(mount.parent) || !this.#has(mount.child)) return undefined;
    return Object.values(jointsBetween(this.#robot, mount))
      .flat()
      .find(({ type }) => type !== 'fixed');
  }

  /** Takes over the joints in which another calibrated description differs from the one that it started from. */
  merge(calibrated: string, nominal: string): void {
    const before = new Map(parseUrdf(nominal, BUNDLE.nominalUrdf).joints.map(({ name, origin }) => [name, origin]));
    const changed = parseUrdf(calibrated, BUNDLE.urdf).joints.filter(
      ({ name, origin }) => !isSame(before.get(name) ?? origin, origin),
    );
    this.#setOrigins(changed.map(({ name, origin }) => [name, origin]));
  }

  /** The others were measured from where the robot had this sensor then, which the description may not say. */
  holdAnchor({ parent, result }: Mount): void {
    const mount = result.sensors.find(({ frame }) => frame === parent)?.mount;
    const joint = this.#robot.joints.find(({ child }) => child === parent);
    if (joint?.type !== 'fixed' || joint.parent !== mount?.parent || isSame(joint.origin, fromRows(mount.matrix)))
      return;
    this.#setOrigins([[joint.name, fromRows(mount.matrix)]]);
    this.notes.push(
      `${BUNDLE.urdf} has ${parent} where the robot's TF had it, which is not where the description does.`,
    );
  }

  place(mount: Mount): void {
    const obstacle = this.#obstacleTo(mount);
    if (obstacle) return void this.notes.push(leftOut(mount, BUNDLE.urdf, obstacle));
    const { parent, child, pose } = mount;
    if (!this.#has(child)) this.#addLink(parent, child, pose);
    else if (!this.#has(parent)) this.#addLink(child, parent, invert(pose));
    else {
      const { toParent, toChild } = jointsBetween(this.#robot, mount);
      // A child that carries its parent cannot be moved against it, so there the parent moves.
      const [joint, from, T_from_link] = toChild.length
        ? [toChild[toChild.length - 1], parent, pose]
        : [toParent[toParent.length - 1], child, invert(pose)];
      const T_above_from = robotTree(this.#robot).lookup(joint.parent, from) ?? IDENTITY;
      this.#setOrigins([[joint.name, compose(T_above_from, T_from_link)]]);
    }
    this.mounts.push(mount);
  }

  #obstacleTo(mount: Mount): string | undefined {
    const missing = [mount.parent, mount.child].filter((frame) => !this.#has(frame));
    if (missing.length === 2) return 'the description has neither link';
    if (missing.some((frame) => /\$[({]|\p{Cc}/u.test(frame)))
      return 'xacro or an XML parser would not take the name as text';
    if (missing.length === 0 && mount.parent === BASE_FOOTPRINT && mount.child !== BASE_LINK) {
      const joints = Object.values(jointsBetween(this.#robot, mount)).flat();
      if (joints.length > 1)
        return `it would move ${BASE_FOOTPRINT} beneath ${mount.child}. Solve the floor in ${BASE_LINK}`;
    }
    return undefined;
  }

  #has(link: string): boolean {
    return this.#robot.links.some(({ name }) => name === link);
  }

  #addLink(parent: string, child: string, origin: Pose): void {
    let name = `${child}_joint`;
    while (this.#robot.joints.some((joint) => joint.name === name)) name += '_calibrated';
    this.#use(addFixedLink(this.#text, { name, parent, child, origin }));
    this.notes.push(`The description had no link ${child}, so ${BUNDLE.urdf} adds it to ${parent}.`);
  }

  #setOrigins(origins: [string, Pose][]): void {
    this.#use(patchUrdf(this.#text, { origins: new Map(origins) }).text);
  }

  #use(text: string): void {
    this.#robot = parseUrdf(text, BUNDLE.urdf);
    this.#text = text;
  }
}
