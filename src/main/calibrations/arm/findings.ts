// What is wrong with the samples, before anything is solved.
import type { Finding } from '../../../shared/result';
import { listed } from '../kinematic/wording';
import type { ArmData } from './data';
import { readingOf } from './model';
import { placesOf, type Plan } from './plan';

export const LEAST_SAMPLES = 4;
/** In radians or metres. */
const MOVED = 1e-3;
const BEYOND_LIMIT = { turn: 0.5, slide: 0.1 };

export const finding = (code: string, severity: Finding['severity'], message: string, advice: string): Finding => ({
  code,
  severity,
  message,
  advice,
});

export function tooFew(count: number, total: number): Finding {
  const message =
    total === count
      ? `There are only ${count} samples.`
      : `Only ${count} of ${total} samples show the target and have every joint's value.`;
  return finding(
    'too-few-samples',
    'error',
    message,
    'Take 20 or more, with every joint in varied positions and the whole target in view.',
  );
}

function jointFindings({ model, samples }: Plan): Finding[] {
  const joints = model.joints.map((joint) => ({
    ...joint,
    readings: samples.flatMap((sample) => readingOf(joint, sample) ?? []),
  }));
  const named = (test: (joint: (typeof joints)[number]) => boolean): string[] =>
    joints.filter(test).map(({ name }) => name);
  const unread = named(({ readings }) => readings.length === 0);
  const outside = named(({ limit, type, readings }) => {
    const margin = type === 'prismatic' ? BEYOND_LIMIT.slide : BEYOND_LIMIT.turn;
    return (
      !!limit &&
      type !== 'continuous' &&
      limit.lower < limit.upper &&
      readings.some((value) => value < limit.lower - margin || value > limit.upper + margin)
    );
  });
  const findings: Finding[] = [];
  // A surface can be shown in new places while the joints stand still.
  const needsJoints = samples.every(({ views }) => views.every(({ measurement }) => measurement.kind !== 'surface'));
  if (needsJoints && joints.length === 0) {
    findings.push(
      finding(
        'no-chain',
        'error',
        'No joint lies between the camera and its target.',
        'Choose the link that carries each, or the room.',
      ),
    );
  } else if (
    needsJoints &&
    samples.length >= LEAST_SAMPLES &&
    !joints.some(({ readings }) => readings.some((value) => Math.abs(value - readings[0]) > MOVED))
  ) {
    findings.push(
      finding(
        'no-motion',
        'error',
        'No joint between the camera and its target moved from one sample to the next.',
        'Move the robot between samples, and check which link carries the target.',
      ),
    );
  }
  if (unread.length) {
    findings.push(
      finding(
        'unread-joints',
        'warning',
        `The samples have no values for ${listed(unread)}, which are taken to stand at zero.`,
        'If they stood elsewhere, the mounts take up the difference. Add their values, under the names in the URDF.',
      ),
    );
  }
  if (outside.length) {
    findings.push(
      finding(
        'beyond-limits',
        'warning',
        `Values of ${listed(outside)} lie far beyond the URDF's limits.`,
        "They must be radians and metres, and the URDF must be this robot's.",
      ),
    );
  }
  return findings;
}

export function sampleFindings(data: ArmData, plan: Plan): Finding[] {
  const findings = jointFindings(plan);
  const blank = data.samples.filter(({ views }) => views.length === 0).map(({ index }) => index);
  const beyond = (data.exclude ?? []).filter((index) => index >= data.samples.length);
  const unknown = [...new Set(data.given?.steps.flatMap(({ free }) => free))].filter(
    (name) => placesOf(plan.model, name).length === 0,
  );
  if (unknown.length) {
    findings.push(
      finding(
        'unknown-parameters',
        'warning',
        `The parameter file frees ${listed(unknown)}, on which no sample depends.`,
        'Check the spelling against the URDF, and that the samples hold that chain.',
      ),
    );
  }
  if (blank.length) {
    findings.push(
      finding(
        'blank-samples',
        'note',
        `${blank.length} of ${data.samples.length} samples lack the target or a joint's value: ${listed(blank)}.`,
        'They are left out.',
      ),
    );
  }
  if (beyond.length) {
    findings.push(
      finding(
        'no-such-sample',
        'note',
        `There is no sample ${listed(beyond)} to leave out.`,
        'Samples are counted from 0.',
      ),
    );
  }
  if (plan.unoriented.length) {
    findings.push(
      finding(
        'orientations-unused',
        'note',
        `The measured orientations of ${listed(plan.unoriented)} contradict the positions, so only the positions are used.`,
        'Angles must be roll, pitch and yaw in radians, as in a URDF.',
      ),
    );
  }
  if (plan.redundant.length) {
    findings.push(
      finding(
        'redundant-parameters',
        'note',
        `No poses could tell ${listed(plan.model.namesOf(plan.redundant))} from the other parameters, so they stay as they are.`,
        "The neighbouring mounts take up their errors, which leaves the target's place in the camera right.",
      ),
    );
  }
  return findings;
}
