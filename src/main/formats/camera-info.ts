import type { CameraInfo } from '../../shared/kinematic-samples';
import { plainYaml, type Plain } from './plain-yaml';

const matrix = (rows: number, data: readonly number[]): Plain => ({
  rows: BigInt(rows),
  cols: BigInt(data.length / rows),
  data,
});

/** The file that ROS's camera_info_manager loads. */
export function cameraInfoYaml(name: string, info: Omit<CameraInfo, 'frame'>): string {
  return plainYaml({
    image_width: BigInt(info.width),
    image_height: BigInt(info.height),
    camera_name: name,
    camera_matrix: matrix(3, info.K),
    distortion_model: info.distortionModel,
    distortion_coefficients: matrix(1, info.D),
    rectification_matrix: matrix(3, info.R),
    projection_matrix: matrix(3, info.P),
  });
}
