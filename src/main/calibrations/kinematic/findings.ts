import type { Sample } from '../../../shared/kinematic-samples';
import type { Finding } from '../../../shared/result';
import type { Undetermined } from '../../numerics/bundle/uncertainty';
import type { Model } from './model';
import type { Misfit } from './noise';
import type { Noise } from './problem';
import type { StepResult } from './steps';
import { listed } from './wording';

/** Multiples of the stated noise. A healthy PR2's arms show about four. */
const NOISE = { note: 2, warning: 10, error: 40 };
const USUAL_JOINT_SIGMA_RAD = 0.001;
const REJECTED_SHARE = { warning: 0.15, error: 0.4 };
/** Left-out samples may fit this much worse than the others. */
const OVERFIT = 2;
/** Beyond these, held parameters are listed without those that they are tied to. */
const MOST_TIES = 6;

const finding = (code: string, severity: Finding['severity'], message: string, advice: string): Finding => ({
  code,
  severity,
  message,
  advice,
});
const samplesNamed = (indices: readonly number[]): string =>
  `${indices.length > 1 ? 'Samples' : 'Sample'} ${listed(indices)}`;

export const OLD_BOARD_FRAME = finding(
  'board-frame',
  'note',
  "The guessed grips fit a board frame at the first corner, not the centred one of later tools, so the corner's is used.",
  'Set boardFrame to choose the frame yourself.',
);

export const PLAIN_SIGMA = finding(
  'plain-sigma',
  'note',
  "The PR2 estimator's method takes earlier steps as exact and looks for no bad samples, so its sigmas may be too small.",
  'Solve without plain for sigmas that can be relied on.',
);

export const STEPWISE_SIGMA = finding(
  'stepwise-sigma',
  'note',
  'Each sigma takes the earlier steps as exact.',
  'Finish with all steps together for sigmas that include their errors.',
);

export const NOTHING_SOLVED = finding(
  'nothing-determined',
  'error',
  'The samples determine none of the parameters that the steps free.',
  "Check the steps' free parameters, and add samples in which two sensors see the same board.",
);

export const NOTHING_FREE = finding(
  'nothing-free',
  'warning',
  'No step frees a parameter, so only the boards were placed.',
  'Free the parameters that are to be calibrated.',
);

export function repeatedSamples(indices: readonly number[]): Finding[] {
  const message = `${samplesNamed(indices)} only ${indices.length > 1 ? 'repeat earlier ones' : 'repeats an earlier one'}, which would make the sigmas too small. Each counts once.`;
  return indices.length ? [finding('repeated-samples', 'note', message, 'Check that no bag is given twice.')] : [];
}

export function noSamples(samples: readonly Sample[], sensors: readonly string[]): Finding {
  const recorded = new Set(
    samples.flatMap(({ cameras, lasers, chains }) => [...cameras, ...lasers, ...chains].map(({ id }) => id)),
  );
  const advice = samples.length
    ? `The steps use ${listed(sensors) || 'no sensor'}; the bag has ${listed([...recorded]) || 'none'}.`
    : 'Record the samples again.';
  return finding('no-samples', 'error', `None of the ${samples.length} samples can be used.`, advice);
}

export function beyondTheBag(leftOut: readonly number[], count: number): Finding[] {
  const beyond = leftOut.filter((index) => index >= count);
  const message = `${samplesNamed(beyond)} cannot be left out: there are only ${count}.`;
  return beyond.length ? [finding('no-such-sample', 'note', message, 'Samples count from 0.')] : [];
}

export const gripReplaced = (name: string): Finding =>
  finding(
    'grip-replaced',
    'warning',
    `The guess for ${name} is far from how the board was seen to be held, so all six of its numbers start from the samples.`,
    'Put the calibrated grip into the system file and solve again.',
  );

export function turnedBoards(turned: ReadonlyMap<number, string[]>): Finding[] {
  const which = listed(Array.from(turned, ([index, sensors]) => `sample ${index} (${sensors.join(', ')})`));
  const advice = 'Nothing need be done. A board with an odd and an even side can be told from itself turned round.';
  const message = `The board was seen 180° round in ${which}. Those corners were put back in order.`;
  return turned.size ? [finding('board-turned', 'note', message, advice)] : [];
}

export function rejectedSamples(rejected: readonly Misfit[], total: number): Finding[] {
  if (rejected.length === 0) return [];
  const share = rejected.length / total;
  const severity = share > REJECTED_SHARE.error ? 'error' : share > REJECTED_SHARE.warning ? 'warning' : 'note';
  const which = listed(rejected.map(({ shot, source }) => `${shot.index} (${source})`));
  const message = `${rejected.length} of ${total} samples disagree with the rest by far more than the noise and were left out: ${which}.`;
  return [
    finding(
      'bad-samples',
      severity,
      message,
      'Check that the robot stood still and that the board did not slip in the gripper.',
    ),
  ];
}

const severityOf = (factor: number): Finding['severity'] =>
  !(factor < NOISE.error) ? 'error' : factor > NOISE.warning ? 'warning' : 'note';
const MISFIT_ADVICE =
  'Look for a parameter that is wrong but not free, an initial value that is far off, a wrong board spacing, or a loose mount.';

/** Where the stated noise is tiny, as for a head's joints or a grip, a large multiple of it is not yet alarming. */
function gravityOf(source: string, factor: number, { sensors }: Model): number {
  const chain = sensors.find((sensor) => `${sensor.chain?.id} joints` === source)?.chain;
  if (chain) return factor * Math.min(1, Math.max(...chain.jointSigma) / USUAL_JOINT_SIGMA_RAD);
  return source.endsWith(' grip') ? factor / 5 : factor;
}

export function noisy(noise: Noise, model: Model): Finding[] {
  const high = [...noise].filter(([, factor]) => !(factor < NOISE.note)).sort((a, b) => b[1] - a[1]);
  if (high.length === 0) return [];
  const which = listed(high.map(([source, factor]) => `${source} (${factor.toFixed(1)} times)`));
  const severity = severityOf(Math.max(...high.map(([source, factor]) => gravityOf(source, factor, model))));
  const upshot =
    severity === 'error' ? 'The model does not fit the samples.' : 'The weights and sigmas allow for that.';
  const message = `The errors are larger than the configuration states for ${which}. ${upshot}`;
  return [finding('excess-noise', severity, message, MISFIT_ADVICE)];
}

export function poorFit(weightedRms: number): Finding[] {
  const message = `The residuals are ${weightedRms.toFixed(1)} times the noise that the configuration states.`;
  return weightedRms < NOISE.warning ? [] : [finding('poor-fit', severityOf(weightedRms), message, MISFIT_ADVICE)];
}

export function overfitted(ratio: number): Finding[] {
  const message = `Samples left out of the solve fit ${ratio.toFixed(1)} times worse than those in it.`;
  return ratio > OVERFIT ? [finding('overfit', 'warning', message, 'Add samples, or free fewer parameters.')] : [];
}

export function stepProblems({ step, shots, adjustment }: StepResult, isLast: boolean): Finding[] {
  const name = `The step "${step.name}"`;
  if (shots.length === 0)
    return [finding('empty-step', 'warning', `${name} has no sample for its sensors.`, "Check the step's sensors.")];
  if (adjustment.status === 'invalid') {
    const advice = 'Solve without plain, which starts the boards from the data, or give initial_poses.';
    return [finding('diverged', 'error', `${name} cannot start: a board lies in a camera's own plane.`, advice)];
  }
  const unfinished = finding(
    'not-converged',
    isLast ? 'warning' : 'note',
    `${name} ran out of iterations.`,
    'Improve the initial system, or free fewer parameters.',
  );
  return adjustment.status === 'converged' ? [] : [unfinished];
}

export function behindCamera(indices: readonly number[]): Finding[] {
  const message = `${samplesNamed(indices)} ended with the board behind a camera that saw it.`;
  return indices.length
    ? [finding('behind-camera', 'error', message, "Check the cameras' initial mounts, or solve without plain.")]
    : [];
}

export function undeterminedFindings(undetermined: readonly Undetermined[], model: Pick<Model, 'namesOf'>): Finding[] {
  const names = (places: readonly number[]): string[] => model.namesOf(places);
  const spelt = undetermined.filter(({ tiedTo }) => tiedTo.length).slice(0, MOST_TIES);
  const alone = (isUnseen: boolean): string[] =>
    names(
      undetermined
        .filter((each) => !spelt.includes(each) && (each.reason === 'unseen') === isUnseen)
        .map(({ parameter }) => parameter),
    );
  const [unseen, weak] = [alone(true), alone(false)];
  const findings = spelt.map(({ parameter, tiedTo }) =>
    finding(
      'indistinguishable-parameters',
      'warning',
      `The samples cannot tell ${names([parameter])[0]} from ${listed(names(tiedTo))}. Only their combination is determined.`,
      'Hold one of them, or add samples with a sensor or a motion that separates them.',
    ),
  );
  if (unseen.length) {
    const message = `No sample depends on ${listed(unseen)}, so the initial values stay.`;
    findings.push(
      finding(
        'unseen-parameters',
        'warning',
        message,
        'Add samples from the sensor that they carry, or do not free them.',
      ),
    );
  }
  if (weak.length) {
    const message = `The samples do not determine ${listed(weak)}.`;
    findings.push(
      finding(
        'undetermined-parameters',
        'warning',
        message,
        'Add varied samples in which a second sensor sees the same board.',
      ),
    );
  }
  return findings;
}
