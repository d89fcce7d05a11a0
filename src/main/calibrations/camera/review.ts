import type { CameraReview, ViewReview } from '../../../shared/camera-calibration';
import type { Picture, PictureLayer, Review } from '../../../shared/review';
import type { Pixel } from '../../../shared/target';
import { residualsOfRig, rmsOf, type Rig, type View } from './rig';
import type { Shot } from './views';

/** What became of each image. `views` are those that were offered to the fit, and `rig` is the fit if there was one. */
export function fatesOf(shots: readonly Shot[], views: readonly View[], rig?: Rig): ViewReview[] {
  const residuals = new Map([...(rig ? residualsOfRig(rig) : [])].map(([{ image }, errors]) => [image, errors]));
  return shots.map((shot, image) => {
    const errors = residuals.get(image);
    if (!shot.detections.length) return { ...shot, status: 'no-board' };
    if (!errors)
      return { ...shot, status: !views.some((view) => view.image === image) ? 'repeat' : rig ? 'rejected' : 'used' };
    const predicted = shot.detections[0].pixels.map(([u, v], n): Pixel => [u + errors[2 * n], v + errors[2 * n + 1]]);
    return { ...shot, status: 'used', predicted, rmsPx: rmsOf([errors]) };
  });
}

export function cameraReview(cameras: string[], views: ViewReview[]): Review & { details: CameraReview } {
  const plots = cameras.flatMap((name, camera): Review['plots'] => {
    const y = views.filter((view) => view.camera === camera).map(({ rmsPx }) => rmsPx ?? null);
    const plot = {
      title: `Residual of each image, ${name}`,
      xLabel: 'image',
      yLabel: 'px',
      x: y.map((_, k) => k + 1),
      series: [{ label: name, y }],
    };
    return y.some((rms) => rms !== null) ? [{ ...plot, kind: 'bars' }] : [];
  });
  const pictures = cameras.map((name, camera): Picture => {
    const own = views.filter((view) => view.camera === camera && view.predicted);
    const layer = (label: string, pixels: Pixel[]): PictureLayer => ({
      label,
      kind: 'points',
      xy: Float32Array.from(pixels.flat()),
    });
    const seen = layer(
      'Corners found',
      own.flatMap(({ detections }) => detections[0].pixels),
    );
    return {
      title: `Corners in the images, ${name}`,
      unit: 'px',
      before: [seen],
      after: [
        seen,
        layer(
          'By the fitted lens',
          own.flatMap(({ predicted }) => predicted ?? []),
        ),
      ],
    };
  });
  return {
    frame: cameras[0],
    clouds: [],
    freeAxes: [],
    plots,
    pictures: plots.length ? pictures : [],
    details: { cameras, views },
  };
}
