import { InputError } from '../../shared/errors';
import type { CameraInfo } from '../../shared/kinematic-samples';
import { matrixData, parseOpenCvYaml } from './opencv-yaml';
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

/** Reads that file, or the one that OpenCV's calibration sample writes. */
export function parseCameraInfo(text: string, fileName: string): Omit<CameraInfo, 'frame'> {
  const keys = parseOpenCvYaml(text, fileName);
  const numbers = (key: string, count?: number, usual?: number[]): number[] => {
    const data = keys.has(key) ? matrixData(keys.get(key)) : usual;
    if (data && data.length === (count ?? data.length)) return data;
    throw new InputError(`${fileName}: ${key} is missing, or is not ${count ?? 'a list of'} numbers`);
  };
  const [K, D] = [numbers('camera_matrix', 9), numbers('distortion_coefficients', undefined, [])];
  const [width, height] = ['image_width', 'image_height'].map((key) => Number(keys.get(key)));
  if (!(width > 0 && height > 0)) throw new InputError(`${fileName}: image_width or image_height is missing`);
  const usualModel = keys.get('fisheye_model') ? 'equidistant' : D.length > 5 ? 'rational_polynomial' : 'plumb_bob';
  return {
    width,
    height,
    distortionModel: String(keys.get('distortion_model') ?? usualModel),
    D,
    K,
    R: numbers('rectification_matrix', 9, [1, 0, 0, 0, 1, 0, 0, 0, 1]),
    P: numbers(
      'projection_matrix',
      12,
      [0, 3, 6].flatMap((row) => [...K.slice(row, row + 3), 0]),
    ),
  };
}
