import type { OutputFile } from '../../../shared/kinematic-review';
import type { Finding } from '../../../shared/result';
import { placeInUrdf } from '../../calibrations/kinematic/placement';
import type { KinematicSolution } from '../../calibrations/kinematic/solve';
import { listed } from '../../calibrations/kinematic/wording';
import { patchUrdf } from '../../formats/urdf-patch';
import { frameName } from '../../robot/transform-tree';
import { parseUrdf } from '../../robot/urdf';
import type { Inputs } from './read';

/** In metres and radians. The file's ten decimals allow about a thousandth of it. */
const REPRODUCED = 1e-6;

export interface UrdfExport {
  /** Absent where there is no URDF that reproduces the answer. */
  calibrated?: { file: OutputFile; root: string; changedJoints: string[]; notHeld: string[]; reloadError: number };
  findings: Finding[];
}

const none = (severity: Finding['severity'], cause: string, advice: string): UrdfExport => ({
  findings: [{ code: 'no-urdf', severity, message: `No calibrated URDF is written: ${cause}.`, advice }],
});

/** Writes the answer into the URDF's text, loads that again, and keeps it only if it gives the solver's poses. */
export function exportUrdf({ prepared, stages }: KinematicSolution, { urdf, data }: Inputs): UrdfExport {
  if (!urdf) return none('note', 'there is no URDF to start from', "Give the robot's URDF.");
  const { geometry } = data.config;
  const baseLink = geometry.era === 'urdf' ? frameName(geometry.system.base_link) : undefined;
  const placement = placeInUrdf(prepared.model, stages[stages.length - 1].values, prepared.shots, urdf.robot, baseLink);
  if (!placement)
    return none(
      'warning',
      "the system's chains do not match the URDF's joints",
      "Check that the URDF is this robot's, and that the bag names its joints.",
    );

  const { text, geared } = patchUrdf(urdf.text, placement);
  const reloaded = parseUrdf(text, 'The calibrated URDF');
  const reloadError = placement.misfit(reloaded);
  if (!(reloadError < REPRODUCED)) {
    return none(
      'warning',
      `its links would be up to ${reloadError.toPrecision(2)} m or rad from the solver's frames`,
      'Two sensors place one link differently. Use the system file.',
    );
  }
  const changedJoints = reloaded.joints
    .filter(
      ({ name, origin }, at) =>
        geared.includes(name) || origin.some((value, cell) => value !== urdf.robot.joints[at].origin[cell]),
    )
    .map(({ name }) => name);
  const places = placement.unheld(geared);
  const findings: Finding[] = [];
  if (places.length) {
    const advice = 'They are in the system file, and camera shifts also in the camera files.';
    findings.push({
      code: 'not-in-urdf',
      severity: 'note',
      message: `A URDF cannot hold ${listed(prepared.model.namesOf(places))}.`,
      advice,
    });
  }
  const notHeld = places.map((at) => prepared.model.parameters[at].name);
  const file: OutputFile = {
    path: 'robot_calibrated.urdf',
    content: text,
    where: 'Load it as robot_description. Joint offsets are in the origins, so leave the drivers as they are.',
    links: Array.from(placement.links, ([child, expected]) => ({ parent: placement.root, child, expected })),
  };
  return { calibrated: { file, root: placement.root, changedJoints, notHeld, reloadError }, findings };
}
