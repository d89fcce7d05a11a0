import type { RadarSetup } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import type { Finding } from '../../../shared/result';
import type { RadarSettings } from '../../../shared/settings/radar';
import type { Topic } from '../../formats/recording';
import { topicProblem } from '../../formats/ros/codec';
import { radarKindOf } from '../../formats/ros/radar';
import type { Source } from '../../sources/source';
import { isCloudTopic } from '../lidar-topics';
import { isOutput } from './ros/names';

export type SensorTopics = Record<'lidar' | 'radar', Topic>;

const USABLE = { lidar: isCloudTopic, radar: (topic: Topic) => radarKindOf(topic) !== undefined };
const KINDS = { lidar: 'point clouds', radar: 'RadarTracks, RadarScan or point clouds' };

const looksLikeRadar = (topic: Topic): boolean =>
  USABLE.radar(topic) && (!isCloudTopic(topic) || /radar/i.test(topic.name));

function likelyTopics(
  topics: readonly Topic[],
  sensor: keyof SensorTopics,
  { msg_type: kind }: RadarSettings,
): Topic[] {
  const sensors = topics.filter(({ name }) => !isOutput(name));
  const likely = sensors.filter((topic) =>
    sensor === 'lidar'
      ? isCloudTopic(topic) && !looksLikeRadar(topic)
      : looksLikeRadar(topic) && (kind === 'auto' || radarKindOf(topic) === kind),
  );
  // TIER IV's calibrator names its inputs so, and a launch file may already lead the right data there.
  const rank = ({ name, count }: Topic): number => 2 * Number(/\/input_(lidar|radar)_/.test(name)) + Number(count > 0);
  return likely.sort((a, b) => rank(b) - rank(a) || (a.name < b.name ? -1 : 1));
}

function refusal({ label, topics }: Source, sensor: keyof SensorTopics, name?: string, found?: Topic): InputError {
  const usable = topics.filter(USABLE[sensor]).map((topic) => topic.name);
  const offer = usable.length > 0 ? `Name one of ${usable.join(', ')}.` : `It has no topic with ${KINDS[sensor]}.`;
  if (!name) return new InputError(`${label} has no topic that looks like a ${sensor}'s. ${offer}`);
  if (!found) return new InputError(`${label} has no topic ${name}. ${offer}`);
  return new InputError(
    `${label}: ${name}: ${topicProblem(found) ?? `holds ${found.type}, not ${KINDS[sensor]}`}. ${offer}`,
  );
}

/** The topics that the set-up names, or else the likeliest. */
export function chooseTopics(
  source: Source,
  setup: RadarSetup,
  settings: RadarSettings,
): { topics: SensorTopics; findings: Finding[] } {
  const findings: Finding[] = [];
  const choose = (sensor: keyof SensorTopics): Topic => {
    const name = setup[sensor];
    if (name) {
      const found = source.topics.find((topic) => topic.name === name || topic.name === `/${name}`);
      if (found && USABLE[sensor](found)) return found;
      throw refusal(source, sensor, name, found);
    }
    const [first, ...others] = likelyTopics(source.topics, sensor, settings);
    if (!first) throw refusal(source, sensor);
    if (others.length > 0) {
      const message = `${first.name} is taken as the ${sensor}. There is also ${others.map((each) => each.name).join(', ')}.`;
      findings.push({
        code: 'several-topics',
        severity: 'note',
        message,
        advice: `Name the ${sensor} if it is another.`,
      });
    }
    return first;
  };
  const topics = { radar: choose('radar'), lidar: choose('lidar') };
  if (topics.lidar === topics.radar) {
    throw new InputError(`${source.label}: ${topics.lidar.name} cannot be both the lidar and the radar.`);
  }
  return { topics, findings };
}
