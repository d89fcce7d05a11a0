import { InputError } from '../../shared/errors';
import { BASE_FOOTPRINT, BASE_LINK } from '../../shared/frames';
import { axisOf, IDENTITY, type Pose } from '../../shared/pose';
import type { Finding } from '../../shared/result';
import type { FloorData } from '../calibrations/floor/data';
import { solveFloor } from '../calibrations/floor/solve';
import { byAlignment } from './aligned';
import { checkRig } from './lidars/check';
import { missingTransform, withSeverity } from './lidars/findings';
import { openRig, type Rig } from './lidars/rig';
import { refuseErrors, selectScans } from './lidars/select';
import { solveRigs } from './lidars/solve';
import type { Robot } from './robot';
import type { Request, Workflow } from './workflow';

interface Placement {
  /** With only the lidars that could be placed. */
  rig: Rig;
  frame: string;
  /** `T_frame_lidar` of each. */
  poses: Pose[];
  findings: Finding[];
}

const notAligned = (frames: readonly string[]): Finding => ({
  code: 'not-aligned',
  severity: 'note',
  message: `No accepted alignment covers ${new Intl.ListFormat('en-GB').format(frames)}, so the lidars are merged as the robot's TF places them.`,
  advice: 'Align the lidars first: an error in their mounts would pass for a tilt of the floor.',
});

function place(rig: Rig, { setup, basis: { align } }: Request<'floor'>): Placement {
  const { robot, lidars, silent } = rig;
  if (lidars.length === 0) return { rig, frame: BASE_LINK, poses: [], findings: silent };
  const aligned = (frame: string, lidar: string): Pose | undefined => align && byAlignment(robot, align, frame, lidar);
  const poseIn = (frame: string, lidar: string): Pose | undefined =>
    frame === lidar ? IDENTITY : (aligned(frame, lidar) ?? robot.pose(frame, lidar));

  const onBase = !setup.ownFrame && lidars.some((lidar) => poseIn(BASE_LINK, lidar.frame));
  const frame = setup.frame || (onBase ? BASE_LINK : lidars[0].frame);
  const placed = lidars.filter((lidar) => poseIn(frame, lidar.frame));
  if (placed.length === 0) {
    const { message, advice } = missingTransform(frame, lidars[0].frame, `the floor cannot be given in ${frame}`);
    throw new InputError(`${rig.source.label}: ${message} ${advice}`);
  }

  const findings = [...silent];
  if (!setup.frame && !setup.ownFrame && !onBase && (!robot.unknown || lidars[0].topic.count > 1)) {
    findings.push(missingTransform(BASE_LINK, frame, `the floor is given in ${frame}`));
  }
  for (const lidar of lidars.filter((each) => !placed.includes(each))) {
    findings.push(missingTransform(frame, lidar.frame, `${lidar.topic.name} is left out`));
  }
  const unaligned = placed.map((lidar) => lidar.frame).filter((lidar) => !aligned(frame, lidar));
  if (placed.length > 1 && unaligned.length > 0) findings.push(notAligned(unaligned));
  const poses = lidars.map((lidar) => poseIn(frame, lidar.frame)).filter((pose) => pose !== undefined);
  return { rig: { ...rig, lidars: placed }, frame, poses, findings: findings.map(withSeverity('warning')) };
}

/** Without a base_footprint, base_link still tells which way is up. */
function floorPrior(robot: Robot, frame: string): Pick<FloorData, 'T_footprint_frame' | 'up'> {
  const T_footprint_frame = robot.pose(BASE_FOOTPRINT, frame);
  if (T_footprint_frame) return { T_footprint_frame };
  const T_frame_base = robot.pose(frame, BASE_LINK);
  return { up: T_frame_base && axisOf(T_frame_base, 2) };
}

export const workflow: Workflow<'floor'> = {
  async check(reading, request, context) {
    const { rig, frame, findings } = place(await openRig(reading, request, context), request);
    const merged = rig.lidars.length > 1 ? ', by the accepted alignment' : '';
    const passed = findings.length === 0 ? [`The scans can be placed in ${frame}${merged}.`] : [];
    return checkRig(rig, { findings, passed }, request.settings, context);
  },

  // Lidars that cannot be placed yet are captured too, since a later alignment may place them.
  async select(reading, request, context) {
    const rig = await openRig(reading, request, context);
    refuseErrors(place(rig, request).findings);
    return selectScans(rig, request.settings, context);
  },

  solve(readings, request, context) {
    return solveRigs('floor', readings, request, context, (whole) => {
      const { rig, frame, poses, findings } = place(whole, request);
      return {
        rig,
        // The lidars that remain give a floor as good as the solver finds it.
        findings: rig.lidars.length ? findings.map(withSeverity('note')) : findings,
        solve: (masked, captures) => {
          const lidars = masked.map((lidar, index) => ({ ...lidar, T_frame_lidar: poses[index] }));
          return solveFloor({ frame, lidars, captures, ...floorPrior(rig.robot, frame) }, request.settings, context);
        },
      };
    });
  },
};
