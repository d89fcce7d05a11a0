import { InputError } from '../../../shared/errors';
import { BASE_FOOTPRINT, BASE_LINK } from '../../../shared/frames';
import { compose, fromRows, IDENTITY, type Pose } from '../../../shared/pose';
import { SweepRobot } from '../../calibrations/body-shape/robot-outline';
import { loadParts } from '../../formats/description/meshes';
import { byAlignment } from '../aligned';
import type { Robot } from '../robot';
import type { Request } from '../workflow';

type Basis = Request['basis'];

/** T_footprint_frame: by the accepted alignment and floor where they apply, and else as the robot has it. */
export function footprintPose(robot: Robot, { align, floor }: Basis, frame: string): Pose {
  if (frame === BASE_FOOTPRINT) return IDENTITY;
  const poseIn = (parent: string): Pose | undefined =>
    parent === frame ? IDENTITY : ((align && byAlignment(robot, align, parent, frame)) ?? robot.pose(parent, frame));
  const measured = floor?.transforms.at(0);
  const T_measured_frame = measured && poseIn(measured.child);
  const pose = T_measured_frame ? compose(fromRows(measured.matrix), T_measured_frame) : poseIn(BASE_FOOTPRINT);
  if (pose) return pose;
  throw new InputError(
    `Nothing says where "${frame}" is above the floor. Record TF with ${BASE_FOOTPRINT}, give a URDF that has it, or calibrate the floor in a project first.`,
  );
}

/** The description's collision shapes, on the floor as it was measured. */
export async function sweepRobotOf(robot: Robot, basis: Basis): Promise<{ body?: SweepRobot; problems: string[] }> {
  if (!robot.described) return { problems: [] };
  const { model, description } = robot.described;
  const { parts, problems } = await loadParts(model, description, ['collision', 'visual']);
  if (parts.length === 0) return { problems };
  const link = [BASE_LINK, model.root].find((name) => model.links.some((each) => each.name === name)) ?? model.root;
  const isPlaced =
    robot.pose(BASE_FOOTPRINT, link) ??
    basis.floor?.transforms.some(({ child }) => child === link || robot.pose(child, link));
  return {
    body: new SweepRobot(model, parts, {
      link,
      T_footprint_link: isPlaced ? footprintPose(robot, basis, link) : IDENTITY,
    }),
    problems,
  };
}
