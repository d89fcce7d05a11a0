// How far a fit can be trusted.
import { quantity, type Unit } from '../../../shared/kinematic-review';
import type { Finding } from '../../../shared/result';
import { DEGREE, norm, subtract, ZERO } from '../../../shared/vector';
import { rootMeanSquare } from '../../numerics/statistics';
import { listed } from '../kinematic/wording';
import { millimetres, percent } from '../wording';
import { meanOf } from './blocks';
import type { ArmSample } from './data';
import { finding } from './findings';
import type { Fit } from './fit';
import type { ArmModel } from './model';
import type { Plan } from './plan';
import { isUnplaced, usefulSigma } from './problem';
import { judgeOf, toolSigmaOf } from './report';
import { missesOf, rmsMOf, type Miss } from './residuals';
import { slipFindings } from './slip';
import { LINK_DOUBT, type Done, type Run } from './steps';
import type { Trial } from './trials';

const REJECTED_SHARE = { warning: 0.15, error: 0.4 };
const MISS_M = { warning: 0.015, error: 0.05 };
/** Of how far the target moves in the sensor's frame. */
const MISS_SHARE = { warning: 0.1, error: 0.35 };
const MISS_PX = 3;
/** Left-out samples may fit this much worse than the others. */
const OVERFIT = 2;
/** Fewer spare numbers than this cannot measure the noise, on which every sigma rests. */
const LEAST_REDUNDANCY = 20;
const LEAST_POSES = 8;
/** A cause that would leave less than this share of the error makes the answer weak. */
const TELLING_SHARE = 0.6;
/** What unnoticed errors of the links may do to the tool. */
const HIDDEN_M = { note: 0.001, warning: 0.005 };
const IMPLAUSIBLE: Partial<Record<Unit, number>> = { m: 0.05, rad: 10 * DEGREE, '': 0.1 };
const MISFIT_ADVICE =
  "Check which link carries the camera and the target, the target's size, that values are metres and radians, and that each joint turns the way that the URDF says.";

function rejected({ rejected: bad, fit }: Done): Finding[] {
  const offered = bad.length + fit.used.length;
  const share = bad.length / offered;
  const severity = share > REJECTED_SHARE.error ? 'error' : share > REJECTED_SHARE.warning ? 'warning' : 'note';
  const message = `${bad.length} of ${offered} samples disagree with the rest by far more than the noise and were left out: ${listed(bad)}.`;
  return bad.length
    ? [finding('bad-samples', severity, message, 'Check that the robot stood still and that the target did not slip.')]
    : [];
}

function misfit(misses: readonly Miss[], leftOut?: readonly Miss[]): Finding[] {
  const places = misses.flatMap(({ view, seen }) => (view.measurement.kind === 'surface' ? seen : [seen[0]]));
  const middle = meanOf(places);
  const [rmsM, spreadM] = [rmsMOf(misses), rootMeanSquare(places.map((place) => norm(subtract(place, middle))))];
  const rmsPx = rootMeanSquare(misses.filter(({ view }) => view.measurement.kind === 'pixels').map(({ rms }) => rms));
  const exceeds = (level: 'warning' | 'error'): boolean =>
    !(rmsM <= Math.min(MISS_M[level], Math.max(1e-4, MISS_SHARE[level] * spreadM)));
  if (exceeds('warning') || rmsPx > MISS_PX) {
    const message = `The calibrated robot still misses the samples by ${millimetres(rmsM)}${rmsPx ? ` (${rmsPx.toFixed(1)} px)` : ''} RMS.`;
    return [finding('poor-fit', exceeds('error') ? 'error' : 'warning', message, MISFIT_ADVICE)];
  }
  const ratio = leftOut ? rmsMOf(leftOut) / Math.max(1e-4, rmsM) : 0;
  const message = `Samples left out of the solve fit ${ratio.toFixed(1)} times worse than those in it.`;
  return ratio > OVERFIT ? [finding('overfit', 'warning', message, 'Add samples, or solve for fewer parameters.')] : [];
}

/** A lone point in the room may be anywhere without harm: only the robot's own parameters count. */
function undetermined(model: ArmModel, run: Run): Finding[] {
  const doubtful = [...model.parameters.keys()].filter((at) => {
    const analysis = judgeOf(run, at)?.analysis;
    if (!analysis || (model.parameters[at].family === 'target' && analysis.determined.includes(at))) return false;
    return !((analysis.sigma.get(at) ?? Infinity) <= usefulSigma(model, at));
  });
  const isJoint = (at: number): boolean => model.parameters[at].family === 'offset';
  const joints = doubtful.filter(isJoint).map((at) => model.parameters[at].owner);
  const others = model.namesOf(doubtful.filter((at) => !isJoint(at)));
  const advice =
    'Those marked held keep their nominal values. Add samples in which the joints differ more; the suggested poses do that best.';
  return [
    ...(joints.length
      ? [
          finding(
            'undetermined-joints',
            'warning',
            `The samples do not determine the offset${joints.length > 1 ? 's' : ''} of ${new Intl.ListFormat('en-GB').format(joints)}.`,
            advice,
          ),
        ]
      : []),
    ...(others.length
      ? [finding('undetermined-parameters', 'warning', `The samples do not determine ${listed(others)}.`, advice)]
      : []),
  ];
}

function implausible(model: ArmModel, { values }: Fit): Finding[] {
  const large = model.parameters.flatMap(({ name, unit, initial }, at) => {
    const isLarge = !isUnplaced(model, at) && Math.abs(values[at] - initial) > (IMPLAUSIBLE[unit] ?? Infinity);
    return isLarge ? [`${name} by ${quantity(values[at] - initial, unit)}`] : [];
  });
  return large.length
    ? [
        finding(
          'large-change',
          'warning',
          `The answer changes ${listed(large)}, more than a robot is usually out.`,
          MISFIT_ADVICE,
        ),
      ]
    : [];
}

function hinted(model: ArmModel, { family, fit, share }: Trial): Finding {
  const severity = share < TELLING_SHARE ? 'warning' : 'note';
  if (family !== 'scale') {
    return finding(
      `suspected-${family}`,
      severity,
      `Solving for the ${family} too would take ${percent(1 - share)} off the left-out error.`,
      `Turn on the setting "${family}" and solve again.`,
    );
  }
  const larger = fit.values[model.of('scale')[0]];
  const message = `The measurements are ${percent(Math.abs(larger / (1 + larger)))} too ${larger > 0 ? 'large' : 'small'} for the URDF's lengths.`;
  return finding(
    'suspected-scale',
    Math.abs(larger) > 0.003 ? 'warning' : severity,
    message,
    "Measure the printed target, and check the sensor's own scale.",
  );
}

function hiddenLinks(model: ArmModel, fit: Fit, loose?: Fit): Finding[] {
  const [stated, doubted] = [toolSigmaOf(model, fit), loose && toolSigmaOf(model, loose, fit.values)];
  if (!stated || !doubted || doubted.sigmaM < Math.max(HIDDEN_M.note, 1.5 * stated.sigmaM)) return [];
  return [
    finding(
      'unchecked-links',
      doubted.sigmaM > HIDDEN_M.warning ? 'warning' : 'note',
      `The tool's sigma of ${millimetres(stated.sigmaM)} trusts the URDF's links, which these samples cannot check. If those may be out by ${millimetres(LINK_DOUBT.m)}, it is ${millimetres(doubted.sigmaM)}.`,
      'Add samples in which the joints differ more, with the target nearer the camera.',
    ),
  ];
}

/** Alike for samples that show the same thing. */
function poseKey(model: ArmModel, { joints, views }: ArmSample): string {
  const normals = views.flatMap(({ measurement: seen }) => (seen.kind === 'surface' ? seen.surface(ZERO).normal : []));
  return [...model.joints.map(({ name }) => joints[name]), ...normals].map((value) => Math.round(100 * value)).join();
}

export function fitFindings(plan: Plan, run: Run): Finding[] {
  const { model } = plan;
  const last = run.done[run.done.length - 1];
  const { fit } = last;
  if (fit.adjustment.status === 'invalid' || !fit.values.every(Number.isFinite))
    return [finding('diverged', 'error', 'The solve found no answer.', MISFIT_ADVICE)];
  const poses = new Set(fit.used.map((sample) => poseKey(model, sample))).size;
  const misfits = misfit(missesOf(model, fit.used, fit.values), run.leftOut);
  // The sigmas and changes of a model that does not fit mean nothing.
  if (misfits.some(({ severity }) => severity === 'error')) return misfits;
  const findings = [
    ...rejected(last),
    ...misfits,
    ...slipFindings(model, fit),
    ...undetermined(model, run),
    ...implausible(model, fit),
    ...hiddenLinks(model, fit, run.loose),
    ...run.hints.map((trial) => hinted(model, trial)),
  ];
  if (fit.redundancy < LEAST_REDUNDANCY || poses < LEAST_POSES) {
    findings.push(
      finding(
        'few-samples',
        'warning',
        `${poses} different poses are too few to check ${fit.analysis.determined.length} parameters.`,
        'Take 20 or more.',
      ),
    );
  }
  if (fit.adjustment.status === 'out-of-iterations') {
    findings.push(
      finding('not-converged', 'warning', 'The solve ran out of iterations.', 'Solve for fewer parameters.'),
    );
  }
  return findings;
}
