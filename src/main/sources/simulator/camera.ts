import { infoOfCamera, type Camera } from '../../../shared/camera';
import type { GreyImage } from '../../../shared/image';
import { headerOf } from './streams';

export function imageMessage({ width, height, data }: GreyImage, stampNs: bigint, frame: string): object {
  return { header: headerOf(stampNs, frame), width, height, encoding: 'mono8', is_bigendian: 0, step: width, data };
}

export function cameraInfoMessage(camera: Camera, stampNs: bigint, frame: string): object {
  const { width, height, distortionModel, D, K, R, P } = infoOfCamera(camera);
  return { header: headerOf(stampNs, frame), width, height, distortion_model: distortionModel, d: D, k: K, r: R, p: P };
}
