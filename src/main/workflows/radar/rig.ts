import { InputError } from '../../../shared/errors';
import { toRows } from '../../../shared/pose';
import type { Sensor } from '../../../shared/project';
import type { RadarRig } from '../../../shared/radar';
import type { Finding } from '../../../shared/result';
import type { RawMessage, Topic } from '../../formats/recording';
import { createScanReader } from '../../formats/ros/point-cloud';
import { createRadarReader } from '../../formats/ros/radar';
import { sourceWarning } from '../lidars/findings';
import { readRobot, type Robot } from '../robot';
import { windowOf } from '../span';
import type { Reading, Request } from '../workflow';
import { chooseTopics, type SensorTopics } from './topics';

/** The two sensors of a source, and what it says about where they are. */
export interface OpenRig {
  rig: RadarRig;
  topics: SensorTopics;
  /** The first message of each. */
  samples: Record<keyof SensorTopics, RawMessage>;
  robot: Robot;
  findings: Finding[];
}

function mounted(sensor: Sensor, robot: Robot): Sensor {
  const parent = robot.parentOf(sensor.frame);
  const pose = parent === undefined ? undefined : robot.pose(parent, sensor.frame);
  return parent && pose ? { ...sensor, mount: { parent, matrix: toRows(pose) } } : sensor;
}

/** The set-up's word counts first, then the robot's TF and description, then what `known` already holds. */
export function placeRig(known: RadarRig, robot: Robot, { setup, settings }: Request<'radar'>): RadarRig {
  const { lidar, radar } = known;
  const frame = (settings.radar_optimization_frame || settings.radar_parallel_frame).replace(/^\/+/, '');
  const T_parallel_lidar = setup.parallel ?? robot.pose(frame, lidar.frame);
  // A frame that is only left at its default may well be missing, as it is from a pair file.
  const parallel = T_parallel_lidar ? { frame, T_parallel_lidar } : known.parallel;
  const described = lidar.frame === radar.frame ? undefined : robot.pose(radar.frame, lidar.frame);
  return {
    lidar: mounted(lidar, robot),
    radar: mounted(radar, robot),
    T_radar_lidar: setup.initial ?? (setup.noGuess ? undefined : (described ?? known.T_radar_lidar)),
    parallel,
  };
}

function gaps({ lidar, radar, T_radar_lidar, parallel }: RadarRig, { settings }: Request<'radar'>): Finding[] {
  const findings: Finding[] = [];
  if (!T_radar_lidar) {
    findings.push({
      code: 'no-guess',
      severity: settings.plain ? 'error' : 'note',
      message: `There is no initial pose of ${lidar.frame} in ${radar.frame}${settings.plain ? ", which TIER IV's method needs" : ', so any steady echo may be the reflector until the pairs agree'}.`,
      advice: 'Record /tf_static, or give a description or an initial pose.',
    });
  }
  if (!parallel) {
    findings.push({
      code: 'no-parallel-frame',
      severity: 'note',
      message: `Nothing ties ${settings.radar_optimization_frame || settings.radar_parallel_frame} to ${lidar.frame}, so the radar's plane is taken from ${T_radar_lidar ? 'the initial pose' : "the lidar's own axes"}.`,
      advice: "Set radar_parallel_frame to a vehicle frame whose xy plane is parallel to the radar's.",
    });
  }
  return findings;
}

/** A copy, since a reader uses its buffer again. */
export async function firstMessage(reading: Reading, topic: Topic): Promise<RawMessage> {
  for await (const message of reading.source.messages({ topics: [topic.name], ...windowOf(reading) })) {
    return { ...message, data: Uint8Array.from(message.data) };
  }
  throw new InputError(
    `${reading.source.label} has no message on ${topic.name}${reading.span ? ' in this stretch' : ''}.`,
  );
}

export async function openRadarRig(reading: Reading, request: Request<'radar'>): Promise<OpenRig> {
  const { source } = reading;
  const { topics, findings } = chooseTopics(source, request.setup, request.settings);
  const samples = {
    lidar: await firstMessage(reading, topics.lidar),
    radar: await firstMessage(reading, topics.radar),
  };
  const scan = createScanReader(topics.lidar)(samples.lidar.data);
  const echoes = createRadarReader(topics.radar)(samples.radar.data);
  const robot = await readRobot(source, { ...samples.lidar, stampNs: scan.stampNs || undefined }, request.urdf);
  const sensor = ({ name }: Topic, frame: string): Sensor => ({ topic: name, frame: frame || name });
  const rig = placeRig(
    { lidar: sensor(topics.lidar, scan.frame), radar: sensor(topics.radar, echoes.frame) },
    robot,
    request,
  );
  if (rig.lidar.frame === rig.radar.frame) {
    throw new InputError(
      `${source.label}: both sensors are in the frame ${rig.lidar.frame}. Use the topics that are in each sensor's own frame.`,
    );
  }
  const warnings = [...source.warnings, ...robot.warnings].map(sourceWarning);
  return { rig, topics, samples, robot, findings: [...findings, ...gaps(rig, request), ...warnings] };
}
