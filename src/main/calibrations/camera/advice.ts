import type { CameraAdvice } from '../../../shared/camera-calibration';
import type { CameraSettings } from '../../../shared/settings/camera';
import type { Target } from '../../../shared/target';
import { solveCameras } from './solve';
import type { Shot } from './views';

const USUAL_VIEWS = 15;

/** What a solve of the images so far would say, and so what to do next. */
export function adviseOn(
  shots: readonly Shot[],
  count: number,
  target: Target,
  settings: CameraSettings,
): CameraAdvice {
  const cameras = ['left', 'right'].slice(0, count).map((name) => ({ name, frame: name }));
  const seen = shots.filter(({ detections }) => detections.length);
  const images = new Set(seen.map(({ moment }) => moment)).size;
  const { outcome } = solveCameras({ cameras, shots, target, findings: [] }, settings, {
    progress: () => undefined,
    threads: 1,
  });
  const { verdict, findings, metrics, parameters = [] } = outcome;
  const isEnough = verdict === 'good' && images >= USUAL_VIEWS;
  const problems = findings.filter(({ severity }) => severity !== 'note');
  const lack =
    problems.find(({ code }) => !/^few-(views|pairs)$/.test(code)) ?? (images < USUAL_VIEWS ? undefined : problems[0]);
  const goOn = `Go on to ${USUAL_VIEWS} or more, moving and tilting the board between them.`;
  const [fx] = verdict === 'failed' ? [] : parameters;
  return {
    images,
    corners: cameras.map((_, k) =>
      seen.flatMap(({ camera, detections }) => (camera === k ? detections[0].pixels : [])),
    ),
    coverage: typeof metrics.coverage === 'number' ? metrics.coverage : undefined,
    focalSigma: fx?.sigma ? fx.sigma / fx.value : undefined,
    isEnough,
    next: isEnough ? 'These are enough for a good result.' : (lack?.advice ?? goOn),
  };
}
