// The error on samples that a solve did not see: the system is frozen, and only their boards are fitted.
import type { Sample } from '../../../shared/kinematic-samples';
import type { Finding } from '../../../shared/result';
import { noSamples, turnedBoards } from './findings';
import type { Prepared } from './prepare';
import { RmsTally, withBoardsFitted } from './problem';
import { inFrame, placeBoards, turnBack } from './start';
import { solveDetermined, type FinalResult } from './steps';
import { initialValues, prepareShots } from './views';

export function validate(
  { model, frame }: Prepared,
  solved: Float64Array,
  samples: readonly Sample[],
): { rms: Record<string, number>; findings: Finding[] } {
  const usable = prepareShots(model, model.sensors, samples);
  const values = initialValues(model, samples.length);
  values.set(solved.subarray(0, model.parameters.length));
  const { shots, turned } = turnBack(inFrame(usable.shots, frame), values);
  placeBoards(shots, values);
  const unusable = shots.length
    ? []
    : [
        noSamples(
          samples,
          model.sensors.map(({ id }) => id),
        ),
      ];
  const findings = [...usable.findings, ...turnedBoards(turned), ...unusable].map((finding): Finding => ({
    ...finding,
    severity: finding.severity === 'error' ? 'warning' : 'note',
    message: `In the validation samples: ${finding.message}`,
  }));
  return { rms: new RmsTally().add(withBoardsFitted(values, shots), shots).rms, findings };
}

/** Every `folds`-th sample is left out in turn. Each solve starts from the answer, which only makes it quick. */
export function crossValidate(
  { model }: Prepared,
  { step, shots, values, noise }: FinalResult,
  fallback: Float64Array,
  folds: number,
  onFold: (fold: number) => void,
): Record<string, number> {
  const tally = new RmsTally();
  for (let fold = 0; fold < folds; fold++) {
    onFold(fold);
    const [kept, left] = [false, true].map((isLeft) => shots.filter((_, at) => (at % folds === fold) === isLeft));
    const run = { model, values: values.slice() };
    solveDetermined(run, step, kept, noise, fallback);
    tally.add(withBoardsFitted(run.values, left), left);
  }
  return tally.rms;
}

/** The geometric mean, over the sensors that both have, of `a` over `b`. */
export function rmsRatio(a: Record<string, number>, b: Record<string, number>): number {
  const logs = Object.keys(a)
    .map((id) => Math.log(a[id] / b[id]))
    .filter(Number.isFinite);
  return Math.exp(logs.reduce((total, log) => total + log / logs.length, 0));
}
