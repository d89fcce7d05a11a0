// Recordings that share nothing with the simulated vehicle: surfaces are sampled and not ray cast, and the rates,
// frames, shapes, noise and messages are others.
import { writeMcap } from '../../src/main/formats/mcap/writer';
import { encodeMessage, standardTopic } from '../../src/main/formats/ros/codec';
import { Random } from '../../src/main/numerics/random';
import { headerOf } from '../../src/main/sources/simulator/streams';
import { compose, fromXyzRpy, invert, quaternionOf, transformPoint, translationOf } from '../../src/shared/pose';
import { add, DEGREE, norm } from '../../src/shared/vector';
import { writeDb3 } from './bag-writers.js';

const USUAL = {
  seed: 1,
  lidarHz: 10,
  radarHz: 14,
  lidarAt: [1, 0, 1.9, 0, 0, 0],
  radarAt: [3.5, 0.1, 0.6, 0, 0, 0],
  yawErrorDeg: 2,
  type: 'RadarTracks',
  elevation: false,
  /** Of each cycle: range in metres, angles in degrees. */
  noise: [0.04, 0.2],
  stepM: 0,
  echoes: 1,
  falseAlarms: 1,
  openingS: 6,
  stillS: 2.5,
  gapS: 0.5,
  placements: 9,
  reflector: { sizeM: 0.16, points: 16, stand: 'pole', heights: [0] },
  /** How far from the reflector somebody stands. */
  person: { awayM: 3, heightM: 1.75 },
  tf: true,
  /** The log's clock against the stamps'. */
  logPace: 1,
};

const FRAMES = { lidar: 'os_sensor', radar: 'ars/link' };
const TYPES = {
  RadarTracks: 'radar_msgs/msg/RadarTracks',
  RadarScan: 'radar_msgs/msg/RadarScan',
  PointCloud2: 'sensor_msgs/msg/PointCloud2',
};
const times = (count: number, make: (index: number) => unknown) => Array.from({ length: count }, (_, i) => make(i));
const poseOf = (six: number[]) => fromXyzRpy(six.slice(0, 3), six.slice(3));

function cloudOf(points: number[][]) {
  const data = new Uint8Array(Float32Array.from(points.flat()).buffer);
  const fields = ['x', 'y', 'z'].map((name, i) => ({ name, offset: 4 * i, datatype: 7, count: 1 }));
  return { height: 1, width: points.length, fields, point_step: 12, row_step: data.length, data };
}

function radarBody(type: string, points: number[][]) {
  if (type === 'PointCloud2') return cloudOf(points);
  if (type === 'RadarTracks') return { tracks: points.map(([x, y, z]) => ({ position: { x, y, z } })) };
  const returnOf = ([x, y, z]) => ({
    range: Math.hypot(x, y, z),
    azimuth: Math.atan2(y, x),
    elevation: Math.atan2(z, Math.hypot(x, y)),
  });
  return { returns: points.map(returnOf) };
}

function transformOf(child: string, pose) {
  const [[x, y, z], [qx, qy, qz, w]] = [translationOf(pose), quaternionOf(pose)];
  const transform = { translation: { x, y, z }, rotation: { x: qx, y: qy, z: qz, w } };
  return { header: headerOf(0n, 'base_link'), child_frame_id: child, transform };
}

export function createRadarScene(changes = {}) {
  const scene = { ...USUAL, ...changes, reflector: { ...USUAL.reflector, ...changes.reflector } };
  const { reflector, person, noise, stillS, gapS, openingS } = scene;
  const random = new Random(scene.seed);
  const [T_base_lidar, described] = [scene.lidarAt, scene.radarAt].map(poseOf);
  const T_base_radar = compose(described, poseOf([0.08, -0.06, 0, 0, 0, scene.yawErrorDeg * DEGREE]));
  const [T_lidar_base, T_radar_base] = [T_base_lidar, T_base_radar].map(invert);
  const ahead = (rangeM: number, deg: number, z = 0) =>
    transformPoint(T_base_radar, [rangeM * Math.cos(deg * DEGREE), rangeM * Math.sin(deg * DEGREE), z]);
  const places = times(scene.placements, (i) =>
    ahead(4 + 1.7 * i, [-28, 25, 0][i % 3] + random.uniform(-5, 5), reflector.heights[i % reflector.heights.length]),
  );
  const posts = [ahead(12, 50), ahead(27, -10), ahead(9, -55)];
  const column = ([x, y]: number[], radiusM: number, topM: number, count: number) =>
    times(count, (i) => [x + radiusM * Math.cos(2.4 * i), y + radiusM * Math.sin(2.4 * i), (topM * (i + 1)) / count]);

  function standOf([x, y, z]: number[]) {
    const topM = z - reflector.sizeM / 2;
    if (reflector.stand === 'pole') return column([x, y], 0.01, topM, 5);
    const leg = (i: number) => [0.5 * Math.cos(2.1 * i), 0.5 * Math.sin(2.1 * i), -topM].map((v) => (v * i) / 9);
    return reflector.stand === 'legs' ? times(9, (i) => add([x, y, topM], leg(i))) : [];
  }

  function presentAt(timeS: number) {
    const turn = (timeS - openingS) / (stillS + gapS);
    const place = (turn % 1) * (stillS + gapS) < stillS ? places[Math.floor(turn)] : undefined;
    return { place, walker: place && person && add(place, [0.3 * person.awayM, 0.95 * person.awayM, 0]) };
  }

  function scanAt(timeS: number) {
    const { place, walker } = presentAt(timeS);
    const within = () => (reflector.sizeM / 2) * random.uniform(-1, 1);
    return [
      ...times(900, () => [random.uniform(-30, 30), random.uniform(-30, 30), 0]),
      ...times(400, (i) => [-15 + 0.3 * (i % 100), 33, 0.5 + Math.floor(i / 100)]),
      ...posts.flatMap((post) => column(post, 0.1, 3, 30)),
      ...(walker ? column(walker, 0.23, person.heightM, 90) : []),
      ...(place && reflector.points ? standOf(place) : []),
      ...(place ? times(reflector.points, () => add(place, [within(), within(), within()])) : []),
    ].map((point) =>
      add(
        transformPoint(T_lidar_base, point),
        times(3, () => random.gaussian(0.01)),
      ),
    );
  }

  function echoOf(target: number[]) {
    const [x, y, z] = transformPoint(T_radar_base, target);
    const rangeM = norm([x, y, z]) + random.gaussian(noise[0]);
    const azimuth = Math.atan2(y, x) + random.gaussian(noise[1] * DEGREE);
    const up = scene.elevation ? Math.atan2(z, Math.hypot(x, y)) + random.gaussian(noise[1] * DEGREE) : 0;
    return [Math.cos(up) * Math.cos(azimuth), Math.cos(up) * Math.sin(azimuth), Math.sin(up)].map((share) =>
      scene.stepM ? scene.stepM * Math.round((rangeM * share) / scene.stepM) : rangeM * share,
    );
  }

  function echoesAt(timeS: number) {
    const { place, walker } = presentAt(timeS);
    const alarms = times(scene.falseAlarms, () => ahead(random.uniform(2, 35), random.uniform(-50, 50)));
    const own = place && reflector.points ? times(scene.echoes, () => place) : [];
    return [...posts, ...alarms, ...own, ...(walker ? [walker] : [])].filter(() => random.uniform() < 0.92).map(echoOf);
  }

  const topics = [
    standardTopic('/ouster/points', TYPES.PointCloud2, 0),
    standardTopic('/ars/radar_out', TYPES[scene.type], 0),
    ...(scene.tf ? [standardTopic('/tf_static', 'tf2_msgs/msg/TFMessage', 0)] : []),
  ];
  const nsOf = (timeS: number) => 1_700_000_000_000_000_000n + BigInt(Math.round(timeS * 1e9));
  const messageOf = ({ name, type }, timeS: number, frame: string, body: object) => ({
    topic: name,
    logTimeNs: nsOf(timeS * scene.logPace),
    data: encodeMessage(type, { header: headerOf(nsOf(timeS), frame), ...body }),
  });
  const ticks = (hz: number, atS: number) =>
    times(Math.floor((openingS + scene.placements * (stillS + gapS)) * hz), (i) => atS + i / hz);
  const transforms = [transformOf(FRAMES.lidar, T_base_lidar), transformOf(FRAMES.radar, described)];
  const messages = [
    ...(scene.tf ? [messageOf(topics[2], 0, '', { transforms })] : []),
    ...ticks(scene.lidarHz, 0.013).map((t) => messageOf(topics[0], t, FRAMES.lidar, cloudOf(scanAt(t)))),
    ...ticks(scene.radarHz, 0).map((t) => messageOf(topics[1], t, FRAMES.radar, radarBody(scene.type, echoesAt(t)))),
  ].sort((a, b) => Number(a.logTimeNs - b.logTimeNs));

  return {
    T_radar_lidar: compose(T_radar_base, T_base_lidar),
    /** A db3 embeds no definitions. */
    write: async (path: string) => (path.endsWith('.db3') ? writeDb3 : writeMcap)(path, topics, messages),
  };
}
