import type { ArmSetup } from '../../../shared/arm-setup';
import { cameraOfInfo } from '../../../shared/camera';
import { InputError } from '../../../shared/errors';
import { parseRecipe } from '../../formats/arm/recipe';
import { parseCameraInfo } from '../../formats/camera-info';
import { parseMarkerDict } from '../../formats/stretch/markers';
import { readTextFile } from '../../formats/text';

function refuse(path: string, cause: string): never {
  throw new InputError(`${path}: ${cause}`);
}

/** The parts of a set-up that other tools' files hold. */
export const SETUP_FILES: { [Key in 'camera' | 'markers' | 'recipe']: (path: string) => Promise<ArmSetup[Key]> } = {
  camera: async (path) =>
    cameraOfInfo(parseCameraInfo(await readTextFile(path), path)) ??
    refuse(path, 'describes an uncalibrated camera, or one of an unknown distortion model'),
  markers: async (path) => parseMarkerDict(await readTextFile(path), path),
  recipe: async (path) =>
    parseRecipe(await readTextFile(path), path) ??
    refuse(
      path,
      "has no error_blocks, so it is not robot_calibration's calibrate.yaml. The PR2 estimator's files need a bag of RobotMeasurement.",
    ),
};
