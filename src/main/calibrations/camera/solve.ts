import { COEFFICIENTS, infoOfCamera } from '../../../shared/camera';
import type { ViewReview } from '../../../shared/camera-calibration';
import { invert, translationOf } from '../../../shared/pose';
import type { Result } from '../../../shared/project';
import { conclude, describeTransform, type Finding, type Outcome, type Sigma } from '../../../shared/result';
import type { Review } from '../../../shared/review';
import type { CameraSettings } from '../../../shared/settings/camera';
import type { Target } from '../../../shared/target';
import { norm } from '../../../shared/vector';
import { lensValues } from '../../vision/lens';
import type { SolveContext } from '../solver';
import { doubtsOf, type LensDoubt } from './doubt';
import * as say from './findings';
import { bestModel, fitLens } from './lens-fit';
import { cameraReview, fatesOf } from './review';
import { residualsOfRig, rigRms, rmsOf, type Rig } from './rig';
import { epipolarErrorPx, joinStereo, pairsOf, rectify } from './stereo';
import { distinctViews, type Shot } from './views';

export interface CameraData {
  /** One, or a stereo pair's left and right. */
  cameras: readonly { name: string; frame: string }[];
  /** All of one camera have one size. */
  shots: readonly Shot[];
  target: Target;
  /** What reading the images showed. */
  findings: readonly Finding[];
}

export interface CameraSolution {
  outcome: Outcome & Pick<Result, 'parameters' | 'intrinsics' | 'cameras'>;
  review: () => Review;
}

type Conclusions = Pick<Outcome, 'findings' | 'transforms' | 'metrics'>;

const nameIn = ({ cameras }: CameraData, camera: number): string | undefined =>
  cameras.length > 1 ? cameras[camera].name : undefined;

function fateFindings(data: CameraData, fates: readonly ViewReview[]): Finding[] {
  return data.cameras.flatMap((_, camera) => {
    const labels = (wanted: ViewReview['status']): string[] =>
      fates.filter((fate) => fate.camera === camera && fate.status === wanted).map(({ label }) => label);
    const left = { 'no-board': labels('no-board'), repeat: labels('repeat'), rejected: labels('rejected') };
    const used = labels('used').length;
    return used ? say.about(nameIn(data, camera), say.viewFindings(used, left)) : [];
  });
}

function parametersOf({ cameras }: CameraData, rig: Rig, lenses: readonly LensDoubt[]): Result['parameters'] {
  return rig.cameras.flatMap((camera, k) =>
    ['fx', 'fy', 'cx', 'cy', ...COEFFICIENTS[camera.model]].map((name, place) => {
      const [value, sigma] = [lensValues(camera)[place], lenses[k].sigmas[place]];
      return {
        name: `${cameras[k].name}.${name}`,
        unit: place < 4 ? 'px' : '',
        initial: value,
        value,
        sigma,
        status: sigma === null ? 'held' : 'determined',
      };
    }),
  );
}

function stereoConclusions({ cameras }: CameraData, rig: Rig, alone: readonly Rig[], sigma: Sigma): Conclusions {
  const T_left_right = invert(rig.T_right_left);
  const rmsPx = rigRms({ ...rig, stations: pairsOf(rig) });
  const growth = rmsPx / rmsOf(alone.flatMap((each) => [...residualsOfRig(each).values()]));
  return {
    findings: say.stereoFindings(T_left_right, sigma, growth, rmsPx),
    transforms: [describeTransform(cameras[0].frame, cameras[1].frame, T_left_right, sigma)],
    metrics: {
      pairs: pairsOf(rig).length,
      baselineM: norm(translationOf(T_left_right)),
      epipolarPx: epipolarErrorPx(rig),
    },
  };
}

function answerOf(
  data: CameraData,
  rig: Rig,
  lenses: readonly LensDoubt[],
): Pick<Result, 'parameters' | 'intrinsics' | 'cameras'> {
  const rectified = rig.cameras.length > 1 ? rectify(rig) : rig.cameras.map(infoOfCamera);
  const cameras = data.cameras.map(({ name, frame }, k) => ({
    name,
    frame,
    camera: rig.cameras[k],
    R: rectified[k].R,
    P: rectified[k].P,
  }));
  return { intrinsics: rig.cameras[0], cameras, parameters: parametersOf(data, rig, lenses) };
}

export function solveCameras(
  data: CameraData,
  settings: CameraSettings,
  { progress, signal }: SolveContext,
): CameraSolution {
  const { cameras, shots, target } = data;
  const views = cameras.map((_, camera) => distinctViews(shots, camera, target));
  const end = (rig: Rig | undefined, { findings, transforms, metrics }: Conclusions, answer = {}): CameraSolution => {
    const fates = fatesOf(shots, views.flat(), rig);
    const counts = {
      images: shots.length,
      detected: shots.filter(({ detections }) => detections.length).length,
      views: fates.filter(({ status }) => status === 'used').length,
    };
    const all = [...data.findings, ...findings, ...fateFindings(data, fates)];
    const outcome = conclude({ calibration: 'camera', findings: all, transforms, metrics: { ...metrics, ...counts } });
    return {
      outcome: outcome.verdict === 'failed' ? outcome : { ...outcome, ...answer },
      review: () =>
        cameraReview(
          cameras.map(({ name }) => name),
          fates,
        ),
    };
  };
  if (views.some(({ length }) => length < say.LEAST_VIEWS))
    return end(undefined, { findings: [], transforms: [], metrics: {} });

  const fits = views.map((own, camera) => {
    signal?.throwIfAborted();
    progress(camera / (cameras.length + 0.5), 'Fitting the lens');
    return fitLens(shots[own[0].image], own, settings.rejectViews);
  });
  const usual = settings.model === 'auto' ? 'plumb_bob' : settings.model;
  const better = bestModel(fits, usual);
  const findings = better === usual ? [] : [say.otherModel(better, usual, settings.model === 'auto')];
  const alone = fits.map((each) => each[settings.model === 'auto' ? better : usual]);
  const { rig, offered } =
    alone.length > 1 ? joinStereo(alone[0], alone[1], target) : { rig: alone[0], offered: undefined };
  if (offered !== undefined) findings.push(...say.pairFindings(pairsOf(rig).length, offered));
  if (findings.some(({ severity }) => severity === 'error')) return end(rig, { findings, transforms: [], metrics: {} });

  const { lenses, stereo } = doubtsOf(rig);
  const residuals = [...residualsOfRig(rig)];
  const rmsPx = cameras.map((_, k) =>
    rmsOf(residuals.filter(([view]) => view.camera === k).map(([, errors]) => errors)),
  );
  findings.push(
    ...rig.cameras.flatMap((camera, k) => say.about(nameIn(data, k), say.lensFindings(camera, rmsPx[k], lenses[k]))),
  );
  const pair = stereo && stereoConclusions(data, rig, alone, stereo);
  const metrics = {
    rmsPx: rigRms(rig),
    cameraRmsPx: Object.fromEntries(cameras.map(({ name }, k) => [name, rmsPx[k]])),
    coverage: Math.min(...lenses.map(({ coverage }) => coverage)),
    ...pair?.metrics,
  };
  return end(
    rig,
    { findings: [...findings, ...(pair?.findings ?? [])], transforms: pair?.transforms ?? [], metrics },
    answerOf(data, rig, lenses),
  );
}
