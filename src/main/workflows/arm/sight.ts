// Finds the targets in a sample.
import type { ArmSetup } from '../../../shared/arm-setup';
import type { Camera } from '../../../shared/camera';
import { InputError } from '../../../shared/errors';
import type { GreyImage } from '../../../shared/image';
import type { Result } from '../../../shared/project';
import { DEFAULT_TARGET, symmetriesOf, type Detection, type Target } from '../../../shared/target';
import { ZERO } from '../../../shared/vector';
import type { Shot, Sighting } from '../../calibrations/arm/arrange';
import type { Measurement } from '../../calibrations/arm/data';
import { cameraNamespace, isRectified, readImage } from '../../formats/ros/image';
import type { Robot } from '../../robot/model';
import type { Taken } from '../../sources/sample-log';
import { detectTargets } from '../../vision/detect';
import { sightingOf } from '../../vision/pose';
import type { Request } from '../workflow';

export interface Sighted extends Shot {
  picture?: { image: GreyImage; detections: Detection[] };
}

type Wanted = Pick<Sighting, 'on'> & { name: string; target: Target };

/** Of a list of markers, only those on the robot's own links are known to keep their place. */
export function wantedTargets({ markers, target = DEFAULT_TARGET }: ArmSetup, robot: Robot): Wanted[] {
  if (!markers) return [{ name: 'target', target }];
  const wanted = markers.flatMap(({ name, link, target: marker }): Wanted[] =>
    link && robot.links.some((each) => each.name === link)
      ? [{ name, target: marker, on: { link, place: 'frame' } }]
      : [],
  );
  if (wanted.length) return wanted;
  throw new InputError(`None of the markers is on a link of "${robot.name}".`);
}

export function pixelsOf(target: Target, detection: Detection, camera: Camera): Measurement {
  const { points, pixels } = sightingOf(target, detection);
  return {
    kind: 'pixels',
    points: [...points],
    pixels: [...pixels],
    camera,
    symmetry: symmetriesOf(target).length + 1,
  };
}

/** The given lens, else the one that was calibrated in this project, else the recorded one. */
function lensFor(
  { record }: Taken,
  topic: string,
  { width, height }: GreyImage,
  { setup, basis }: Request<'arm'>,
): Camera {
  const { cameras = [], sensors = [] }: Partial<Result> = basis.camera ?? {};
  const calibrated = cameras.find(
    (_, at) => cameraNamespace(sensors[at]?.topic ?? '') === cameraNamespace(topic) && !isRectified(topic),
  )?.camera;
  const camera = setup.camera ?? calibrated ?? record.camera;
  if (isRectified(topic) && camera?.distortion.some(Boolean)) {
    throw new InputError(
      `The images of ${topic} are rectified, but the given calibration is for raw ones. Use the raw topic, or the recorded CameraInfo.`,
    );
  }
  if (!camera) {
    throw new InputError(
      `${topic} has no calibrated CameraInfo beside it. Calibrate the camera first, in the Cameras tab, or give its file with --camera-info.`,
    );
  }
  if (camera.width === width && camera.height === height) return camera;
  throw new InputError(
    `The images of ${topic} are ${width} × ${height}, but the camera was calibrated at ${camera.width} × ${camera.height}.`,
  );
}

export async function sight(taken: Taken, robot: Robot, request: Request<'arm'>): Promise<Sighted> {
  const { joints, approach, frame, measured = [] } = taken.record;
  if (!taken.image) {
    const sightings = measured.map(({ target, ...seen }): Sighting => {
      const measurement: Measurement =
        'pose' in seen ? { kind: 'pose', pose: seen.pose } : { kind: 'points', points: [ZERO], measured: [seen.point] };
      return { frame, target, measurement };
    });
    return { joints, approach, sightings };
  }
  const { image } = readImage(taken.image.data, taken.image.topic);
  const camera = lensFor(taken, taken.image.topic.name, image, request);
  const wanted = wantedTargets(request.setup, robot);
  const found = await detectTargets(
    image,
    wanted.map(({ target }) => target),
  );
  const sightings = wanted.flatMap(({ name, target, on }, at) =>
    found[at] ? [{ frame, target: name, on, measurement: pixelsOf(target, found[at], camera) }] : [],
  );
  return { joints, approach, sightings, picture: { image, detections: found.filter((each) => each !== undefined) } };
}
