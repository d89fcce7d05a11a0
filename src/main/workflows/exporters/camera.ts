import { infoOfCamera } from '../../../shared/camera';
import type { CalibratedCamera } from '../../../shared/camera-calibration';
import { cameraInfoYaml, parseCameraInfo } from '../../formats/camera-info';
import { fileStem, type Exporter, type ExportFile } from './exporter';

export function cameraFile({ name, camera, R, P }: CalibratedCamera): ExportFile {
  const [info, path] = [{ ...infoOfCamera(camera), R, P }, `${fileStem(name)}.yaml`];
  return {
    path,
    text: cameraInfoYaml(name, info),
    where: `Give it to the driver of the camera "${name}" as its camera_info_url. It holds for images of ${camera.width} × ${camera.height} pixels.`,
    reload(text) {
      const read = parseCameraInfo(text, path);
      return (['K', 'D', 'R', 'P'] as const).map((key) => ({ name: key, values: read[key], expected: info[key] }));
    },
  };
}

export const exportCameras: Exporter = ({ accepted }) => ({
  files: (accepted.camera?.cameras ?? []).map(cameraFile).map((file) => ({ ...file, path: `cameras/${file.path}` })),
  notes: [],
});
