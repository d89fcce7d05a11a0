// The files that an answer becomes.
import { infoOfCamera } from '../../../shared/camera';
import type { OutputFile } from '../../../shared/kinematic-review';
import { poseError, rpyOf, translationOf } from '../../../shared/pose';
import type { Finding, Metrics } from '../../../shared/result';
import { finding } from '../../calibrations/arm/findings';
import type { Fit } from '../../calibrations/arm/fit';
import { cameraOf, lensName, type ArmModel } from '../../calibrations/arm/model';
import { placementOf, reloadError } from '../../calibrations/arm/placement';
import { controllerCalibration } from '../../calibrations/arm/stretch';
import { listed } from '../../calibrations/kinematic/wording';
import { withFrames } from '../../formats/arm/urdf-frames';
import { cameraInfoYaml } from '../../formats/camera-info';
import { plainYaml } from '../../formats/plain-yaml';
import { patchUrdf } from '../../formats/urdf-patch';
import { spreadOut } from '../../numerics/statistics';
import { parseUrdf } from '../../robot/urdf';
import { withLensValues } from '../../vision/lens';
import { fileStem } from '../exporters/exporter';
import type { Described } from './read';

/** In metres and radians. The file's ten decimals allow about a thousandth of it. */
const REPRODUCED = 1e-6;
const CHECKED_SAMPLES = 20;
const HEAD_FILE = 'controller_calibration_head.yaml';

export interface Written {
  files: OutputFile[];
  findings: Finding[];
  metrics: Metrics;
}

const numbersFile = (path: string, numbers: Record<string, number>, where: string): OutputFile => ({
  path,
  content: plainYaml(numbers),
  where,
  numbers: Object.entries(numbers).map(([key, value]) => ({ keys: [key], expected: [value] })),
});

function cameraFiles(model: ArmModel, { used, values }: Fit): OutputFile[] {
  const cameras = new Map(used.flatMap(({ views }) => views.map((view) => [lensName(view), cameraOf(view)] as const)));
  return [...cameras].flatMap(([name, camera]) => {
    const at = model.find(`${name}.fx`) ?? NaN;
    if (!camera || [camera.fx, camera.fy, camera.cx, camera.cy].every((value, n) => value === values[at + n]))
      return [];
    const info = infoOfCamera(withLensValues(camera, values.subarray(at)));
    const numbers = [{ keys: ['camera_matrix', 'data'], expected: info.K }];
    return [
      {
        path: `cameras/${fileStem(name)}.yaml`,
        content: cameraInfoYaml(name, info),
        where: `The refined lens of ${name}, for the images that were used.`,
        numbers,
      },
    ];
  });
}

/** Writes the answer into the URDF's text, loads that again, and keeps it only if it gives the solver's poses. */
export function writeAnswer(urdf: Described, model: ArmModel, fit: Fit): Written {
  const { values } = fit;
  const placement = placementOf(model, values);
  const patched = patchUrdf(urdf.text, placement);
  const text = withFrames(patched.text, placement.added);
  const reloaded = parseUrdf(text, 'The calibrated URDF');
  const error = reloadError(model, values, spreadOut(fit.used, CHECKED_SAMPLES), reloaded);
  const head = controllerCalibration(model, values);
  const changed = reloaded.joints.filter(({ origin }, at) => {
    const { distanceM, angleRad } =
      at < urdf.robot.joints.length ? poseError(origin, urdf.robot.joints[at].origin) : { distanceM: 1, angleRad: 1 };
    return Math.max(distanceM, angleRad) > 1e-9;
  });
  const unheld = model.of('gearing', 'backlash', 'lens').filter((at) => {
    const { initial, family, owner } = model.parameters[at];
    return (
      values[at] !== initial &&
      !(family === 'gearing' && patched.geared.includes(owner)) &&
      !(family === 'backlash' && placement.inDriver.has(owner))
    );
  });
  const notHeld = model.namesOf(unheld);

  const files = cameraFiles(model, fit);
  const findings: Finding[] = [];
  if (notHeld.length) {
    files.push(
      numbersFile(
        'not_in_urdf.yaml',
        Object.fromEntries(unheld.map((at, n) => [notHeld[n], values[at]])),
        "What a URDF cannot hold, for the robot's drivers.",
      ),
    );
    findings.push(
      finding(
        'not-in-urdf',
        'note',
        `A URDF cannot hold ${listed(notHeld)}.`,
        'They are in not_in_urdf.yaml. The calibrated URDF is only right once the drivers apply them.',
      ),
    );
  }
  if (head) {
    files.push(
      numbersFile(
        HEAD_FILE,
        head,
        'Copy it to stretch_core/config/ and restart the driver. Use it together with the calibrated URDF.',
      ),
    );
    findings.push(
      finding(
        'head-not-in-urdf',
        'note',
        `The head's offsets and backlash are in ${HEAD_FILE}, not in the URDF.`,
        'They are right if the driver ran with the factory default of that file while the samples were taken.',
      ),
    );
  }
  if (!(error < REPRODUCED)) {
    findings.push(
      finding(
        'no-urdf',
        'warning',
        `No calibrated URDF is written: its links would be up to ${error.toPrecision(2)} m or rad from the solver's.`,
        'Use the parameters.',
      ),
    );
    return { files, findings, metrics: {} };
  }
  const links = [
    ...urdf.robot.joints.flatMap(({ name, parent, child, mimic }) => {
      const pose = placement.origins.get(name);
      return pose && !mimic ? [{ parent, child, pose }] : [];
    }),
    ...placement.added,
  ].map(({ parent, child, pose }) => ({ parent, child, expected: pose }));
  const origins = Object.fromEntries(
    changed.map(({ name, origin }) => [name, [...translationOf(origin), ...rpyOf(origin)]]),
  );
  return {
    files: [
      { path: 'robot_calibrated.urdf', content: text, where: "Use it in place of the robot's own description.", links },
      ...files,
    ],
    findings,
    metrics: {
      urdf: {
        changedJoints: [...new Set([...Object.keys(origins), ...patched.geared])],
        origins,
        notHeld,
        reloadError: error,
      },
    },
  };
}
