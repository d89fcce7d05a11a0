// What can be said and drawn before anything is solved.
import type { ArmReview } from '../../../shared/arm-review';
import { IDENTITY } from '../../../shared/pose';
import type { CheckReport } from '../../../shared/project';
import { describeTarget } from '../../../shared/target';
import { LEAST_SAMPLES, finding, sampleFindings, tooFew } from '../../calibrations/arm/findings';
import { makePlan } from '../../calibrations/arm/plan';
import { linkPlaces, proposalOf, sampleReviews } from '../../calibrations/arm/review';
import { listed } from '../../calibrations/kinematic/wording';
import { moves } from '../../calibrations/kinematic/urdf-model';
import type { Request } from '../workflow';
import { dataOf, type Inputs } from './read';
import { wantedTargets } from './sight';

const FOR_THE_RESULT = ['blank-samples', 'no-such-sample', 'redundant-parameters'];

const hasViews = ({ data }: Inputs): boolean =>
  data.samples.some(({ index, views }) => views.length && !data.exclude?.includes(index));

/** The chain and the steps follow from the URDF alone, so they can be proposed before the target has been seen. */
function imagined({ urdf: { robot }, frame }: Inputs, request: Request<'arm'>): Inputs['data'] {
  const joints = Object.fromEntries(robot.joints.filter(moves).map(({ name }) => [name, 0]));
  const sightings = wantedTargets(request.setup, robot).map(({ name, on }) => ({
    frame,
    target: name,
    on,
    measurement: { kind: 'pose', pose: IDENTITY } as const,
  }));
  return dataOf(robot, [{ joints, approach: {}, sightings }], {
    setup: { ...request.setup, exclude: [], recipe: undefined },
  });
}

export function surveyOf(inputs: Inputs, request: Request<'arm'>): ArmReview {
  const { data, urdf } = inputs;
  const isSeen = hasViews(inputs);
  const plan = makePlan(isSeen ? data : imagined(inputs, request), request.settings);
  return {
    links: linkPlaces(urdf.robot, data.samples[0]?.joints),
    proposal: proposalOf(plan),
    samples: isSeen ? sampleReviews(plan, data.samples, plan.start.values) : [],
    files: [],
  };
}

/** A robot that has not moved yet is no error: it may be live, with its samples still to come. */
export function checkOf(inputs: Inputs, request: Request<'arm'>): CheckReport {
  const { data, count, sensors, urdf, hasImages } = inputs;
  const seen = data.samples.filter(({ views }) => views.length).length;
  const findings = [...inputs.findings];
  const passed = [`The URDF of ${urdf.robot.name || 'the robot'} can be read.`];
  const isSeen = hasViews(inputs);
  const checked = isSeen ? data : imagined(inputs, request);
  const plan = makePlan(checked, request.settings);
  findings.push(...sampleFindings(checked, plan).filter(({ code }) => !FOR_THE_RESULT.includes(code)));
  if (plan.model.joints.length)
    passed.push(
      `The chain has ${plan.model.joints.length} joints: ${listed(plan.model.joints.map(({ name }) => name))}.`,
    );
  if (count === 0) {
    findings.push(
      finding(
        'never-still',
        'warning',
        `The joints never stand still for ${request.settings.stillS} s.`,
        'Stop at each pose, or change "Time to settle" and "Jitter at rest".',
      ),
    );
  } else if (seen === 0) {
    const wanted = listed(wantedTargets(request.setup, urdf.robot).map(({ target }) => describeTarget(target)));
    const message = hasImages
      ? `No image that was tried shows the target: ${wanted}.`
      : 'No sample has a measurement and a value for every joint.';
    findings.push(
      finding(
        'target-not-seen',
        hasImages && count < LEAST_SAMPLES ? 'warning' : 'error',
        message,
        hasImages
          ? "Check the target's kind and counts, and bring all of it into view."
          : 'Check the names of the joints and the models.',
      ),
    );
  } else if (!hasImages && count > 1 && seen < LEAST_SAMPLES) findings.push(tooFew(seen, count));
  else
    passed.push(
      seen === count
        ? `The target is in ${count > 1 ? `all ${count} samples` : 'view'}.`
        : `The target is in ${seen} of ${data.samples.length} samples tried, out of ${count}.`,
    );
  return { findings, sensors, passed };
}
