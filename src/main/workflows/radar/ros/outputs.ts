import { invert, transformPoint } from '../../../../shared/pose';
import { add, vectorAt, type Vec3 } from '../../../../shared/vector';
import { encodeMessage } from '../../../formats/ros/codec';
import { nowNs } from '../../../sources/ros/protocol';
import { headerOf } from '../../../sources/simulator/streams';
import { xyzCloudMessage } from '../../../sources/cloud-message';
import { sightsOf } from '../session/scene';
import type { Session } from '../session/session';
import { metricsArray, metricsMessage, metricsText } from './metrics';
import { OUTPUT_TYPES, type Output } from './names';

type Sensor = 'lidar' | 'radar';
type Colour = readonly [r: number, g: number, b: number];

const SHAPES = { lines: 5, spheres: 7, text: 9 };
const [ADD, DELETE] = [0, 2];
const COLOURS = {
  lidar: [0.1, 0.4, 1],
  radar: [0.7, 0.2, 1],
  white: [1, 1, 1],
  before: [1, 0.1, 0.1],
  after: [0.1, 1, 0.2],
  track: [1, 0.8, 0],
} as const;
const CLUSTER_COLOURS = [0x4fb0ff, 0xffa03d, 0x46d9a4, 0xff83c9, 0xecdc55, 0xb39bff];

const xyzOf = ([x, y, z]: Vec3): object => ({ x, y, z });

function marker(
  frame: string,
  ns: string,
  shape: keyof typeof SHAPES,
  [r, g, b]: Colour,
  points: readonly Vec3[],
): object {
  const sizeM = { lines: 0.04, spheres: 0.2, text: 0.4 }[shape];
  return {
    header: headerOf(nowNs(), frame),
    ns,
    type: SHAPES[shape],
    // RViz takes a list without points for an error.
    action: points.length > 0 ? ADD : DELETE,
    pose: { position: xyzOf(shape === 'text' ? points[0] : [0, 0, 0]), orientation: { x: 0, y: 0, z: 0, w: 1 } },
    scale: xyzOf([sizeM, sizeM, sizeM]),
    color: { r, g, b, a: 1 },
    points: shape === 'text' ? [] : points.map(xyzOf),
  };
}

/** Each point carries its cluster's colour, packed into a float as PCL does it. */
function colouredClusters({ cycle }: Session): Float32Array {
  const clusters = cycle?.things.filter(({ kind }) => kind !== 'sparse' && kind !== 'large') ?? [];
  const values = new Float32Array(4 * clusters.reduce((count, { xyz }) => count + xyz.length / 3, 0));
  const bits = new Uint32Array(values.buffer);
  let length = 0;
  clusters.forEach(({ xyz }, index) => {
    for (let at = 0; at < xyz.length; at += 3, length += 4) {
      values.set(vectorAt(xyz, at), length);
      bits[length + 3] = CLUSTER_COLOURS[index % CLUSTER_COLOURS.length];
    }
  });
  return values;
}

function markersOf(name: Output['name'], session: Session): object[] {
  const { collector, cycle, suggestion } = session;
  const { rig, estimate } = collector;
  const { detections, matches, tracks } = sightsOf(collector, cycle);
  const inLidar = (ns: string, ...rest: [keyof typeof SHAPES, Colour, Vec3[]]): object =>
    marker(rig.lidar.frame, ns, ...rest);
  const [before, after] = [estimate.problem.T0, estimate.answer?.fit.T ?? estimate.problem.T0].map(invert);
  if (name === 'lidar_detection_markers') return [inLidar('reflectors', 'spheres', COLOURS.lidar, detections.lidar)];
  if (name === 'radar_detection_markers') {
    const uprights = detections.radar.flatMap((point) => [add(point, [0, 0, -1]), add(point, [0, 0, 1])]);
    return [marker(rig.radar.frame, 'echoes', 'lines', COLOURS.radar, uprights)];
  }
  if (name === 'matches_markers') {
    const links = matches.flatMap(({ lidar, radar }) => [lidar, transformPoint(after, radar)]);
    return [inLidar('matches', 'lines', COLOURS.radar, links)];
  }
  const { used } = estimate;
  return [
    inLidar(
      'tracks',
      'spheres',
      COLOURS.track,
      tracks.map(({ lidar }) => lidar),
    ),
    inLidar(
      'lidar',
      'spheres',
      COLOURS.white,
      used.map(({ lidar }) => lidar),
    ),
    inLidar(
      'initial',
      'spheres',
      COLOURS.before,
      used.map(({ radar }) => transformPoint(before, radar)),
    ),
    inLidar(
      'calibrated',
      'spheres',
      COLOURS.after,
      used.map(({ radar }) => transformPoint(after, radar)),
    ),
    inLidar('next', 'spheres', COLOURS.lidar, suggestion ? [transformPoint(after, suggestion.position)] : []),
  ];
}

/** Backgrounds are large and change little, so they go out once a second. */
const sentMs = { lidar: 0, radar: 0 };

function backgroundCloud(sensor: Sensor, { collector: { detector, rig } }: Session): Uint8Array | undefined {
  if (Date.now() - sentMs[sensor] < 1000) return undefined;
  sentMs[sensor] = Date.now();
  return xyzCloudMessage(detector.backgrounds[sensor].centres(), nowNs(), rig[sensor].frame);
}

/** One output topic's message for the latest cycle. */
export function outputOf({ name, type }: Output, session: Session): Uint8Array | object | undefined {
  const { collector, cycle, prompter } = session;
  const { lidar, radar } = collector.rig;
  switch (name) {
    case 'lidar_background_pointcloud':
      return backgroundCloud('lidar', session);
    case 'radar_background_pointcloud':
      return backgroundCloud('radar', session);
    case 'lidar_foreground_pointcloud':
      return cycle && xyzCloudMessage(cycle.foreground, nowNs(), lidar.frame);
    case 'radar_foreground_pointcloud':
      return cycle?.radar && xyzCloudMessage(Float32Array.from(cycle.radar.foreground.flat()), nowNs(), radar.frame);
    case 'lidar_colored_clusters':
      return xyzCloudMessage(colouredClusters(session), nowNs(), lidar.frame, ['x', 'y', 'z', 'rgb']);
    case 'text_markers': {
      const text = `${metricsText(session.solved.solution)}\n${prompter.prompt.message}`;
      return { ...marker(radar.frame, 'status', 'text', COLOURS.white, [[0, 0, 2]]), text };
    }
    case 'calibration_metrics':
      return type === OUTPUT_TYPES[name]
        ? encodeMessage(type, { data: metricsArray(session.solved.solution) })
        : metricsMessage(session.solved.solution);
    default:
      return { markers: markersOf(name, session) };
  }
}
