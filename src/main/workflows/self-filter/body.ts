import { InputError } from '../../../shared/errors';
import { fromRows } from '../../../shared/pose';
import type { Finding, Metrics, Outcome } from '../../../shared/result';
import { CAUSES } from '../../../shared/self-filter';
import { isViewpoint, type Body } from '../../calibrations/self-filter/filter';
import { linksHolding } from '../../calibrations/self-filter/housing';
import { unmatchedSelectors, type Rules } from '../../calibrations/self-filter/rules';
import { percent } from '../../calibrations/wording';
import type { Description } from '../../formats/description/read';
import type { Topic } from '../../formats/recording';
import { isFilterable, isLaserScan } from '../../formats/ros/filterable';
import { sum } from '../../numerics/statistics';
import type { Joint } from '../../robot/model';
import { JointHistory, Poser } from '../../robot/poser';
import { readRobotState, type RobotState } from '../../sources/robot-state';
import type { Source } from '../../sources/source';
import { isDerived, lidarTopics } from '../lidar-topics';
import { recordedDescription } from '../robot';
import { loadRobotModel, type keptRobotModel } from '../robot-model';
import { windowOf } from '../span';
import type { Reading } from '../workflow';

export interface BodyRequest {
  urdf?: Description;
  basis: { align?: Outcome };
  settings: { armScale: number };
  /** Positions for the joints that nothing reports. */
  assumed?: Body['assumed'];
}

export interface OpenBody extends Body {
  /** What is missing from the model. */
  findings: Finding[];
}

export const missingMeshes = (problems: readonly string[]): Finding => ({
  code: 'missing-mesh',
  severity: 'warning',
  message: `${problems.slice(0, 5).join(' ')}${problems.length > 5 ? ` ${problems.length - 5} more cannot be had either.` : ''}`,
  advice: 'Those shapes are left out. Give the description as a file, with its meshes or packages beside it.',
});

/** The collision shapes of a robot, posed by its state. A link that has none lends its visual ones. */
export async function bodyOf(
  state: Omit<RobotState, 'warnings'>,
  { urdf, basis, settings, assumed }: BodyRequest,
  label: string,
  load: typeof keptRobotModel = loadRobotModel,
): Promise<OpenBody> {
  const description = urdf ?? recordedDescription(state.urdf);
  if (!description)
    throw new InputError(`${label} has no /robot_description, so the robot's URDF or xacro must be given.`);
  const { robot, parts, problems } = await load(description, 'testing');
  const history = new JointHistory(settings.armScale);
  for (const jointState of state.jointStates) history.add(jointState);
  const mounts = basis.align?.transforms.map(({ parent, child, matrix }) => ({
    parent,
    child,
    pose: fromRows(matrix),
  }));
  return {
    poser: new Poser(robot, state.tree, history),
    parts,
    mounts,
    assumed,
    findings: problems.length ? [missingMeshes(problems)] : [],
  };
}

export async function openBody(reading: Reading, request: BodyRequest): Promise<OpenBody> {
  return bodyOf(await readRobotState(reading.source, windowOf(reading)), request, reading.source.label);
}

/** The topics that the user named, or else the raw lidar topics, or else the laser scans. */
export function filterTopics({ topics, label }: Pick<Source, 'topics' | 'label'>, named?: readonly string[]): Topic[] {
  const usable = topics.filter(isFilterable);
  const clouds = usable.filter(({ name }) => lidarTopics(topics).includes(name));
  const offer = usable.length
    ? `It has ${usable.map(({ name }) => name).join(', ')}.`
    : 'It has no PointCloud2 or LaserScan.';
  const chosen = named?.length
    ? []
    : clouds.length
      ? clouds
      : usable.filter((topic) => isLaserScan(topic) && !isDerived(topic.name));
  for (const name of new Set(named)) {
    const topic = topics.find((each) => each.name === name || each.name === `/${name}`);
    if (!topic) throw new InputError(`${label} has no topic ${name}. ${offer}`);
    chosen.push(topic);
  }
  if (chosen.length === 0) throw new InputError(`${label} has nothing to filter. ${offer}`);
  return chosen;
}

/** What makes the filter less than its user expects. */
export function modelFindings(body: OpenBody, { setup, settings }: Rules, unknown: Iterable<Joint>): Finding[] {
  const findings = [...body.findings];
  const joints = [...new Set(unknown)];
  const unmatched = unmatchedSelectors(
    body.parts,
    body.poser.robot.links.map(({ name }) => name),
    setup,
  );
  if (body.parts.length === 0 && settings.method === 'links') {
    findings.push({
      code: 'no-shapes',
      severity: 'error',
      message: 'The description has no shape that can be used.',
      advice: 'Give one with collision shapes, or use the box method.',
    });
  }
  if (joints.length > 0) {
    findings.push({
      code: 'unknown-joints',
      // Wheels look the same at any angle.
      severity: joints.every(({ type }) => type === 'continuous') ? 'note' : 'warning',
      message: `Neither joint states nor TF give ${joints.map(({ name }) => name).join(', ')} at the time of a scan.`,
      advice:
        'They stand at zero, or where the sliders hold them. Record /joint_states, on the same clock as the sensor.',
    });
  }
  if (unmatched.length > 0) {
    findings.push({
      code: 'unknown-links',
      severity: 'warning',
      message: `The robot has no link or shape ${unmatched.join(', ')}.`,
      advice: 'Correct the name in the filter’s settings.',
    });
  }
  return findings;
}

/** What robot_body_filter has to be told: the kind of message, and the links whose shapes hold a sensor. */
export function sensorMetrics(body: Body, topics: readonly Topic[], frames: readonly string[]): Metrics {
  return { laserScan: topics.every(isLaserScan), sensorLinks: linksHolding(body, frames) };
}

/** Edges and noise shade about one return in a thousand. */
const MAX_SHADOW_SHARE = 0.03;

/** What the labels themselves say of the model. `counts` are by `CAUSES`. */
export function shadowFindings(
  { setup, settings }: Rules,
  frames: readonly string[],
  counts: readonly number[],
): Finding[] {
  const share = counts[CAUSES.indexOf('shadow')] / sum(counts);
  const moved =
    settings.method === 'links' && settings.shadowTest ? frames.filter((frame) => !isViewpoint(frame, setup)) : [];
  const findings: Finding[] = [...new Set(moved)].map((frame) => ({
    code: 'no-viewpoint',
    severity: 'note',
    message: `The cloud is in ${frame}, which is no sensor's frame, so shadows are not removed.`,
    advice: "Filter each sensor's own topic, or name the sensor's frame with --sensor-frame.",
  }));
  if (share > MAX_SHADOW_SHARE) {
    findings.push({
      code: 'much-shadow',
      severity: 'warning',
      message: `${percent(share)} of the points lie behind the robot's model, where the sensor could not have seen them.`,
      advice:
        'A shape is larger than the real part or in the wrong place, or the sensor looks through it. Correct it, or ignore that link.',
    });
  }
  return findings;
}
