import { compose, invert, transformPoint, type Pose } from '../../../shared/pose';
import type { PairReport } from '../../../shared/radar';
import type { SessionView, Stage } from '../../../shared/radar-session';
import type { Snapshot } from '../../../shared/ipc/source';
import { add, vectorAt, ZERO, type Vec3 } from '../../../shared/vector';
import type { SceneCloud, SceneContent, SceneFigure } from '../../scene/content';

const COLOURS = {
  background: '--scene-neutral',
  lidar: '--series-0',
  radar: '--series-5',
  cluster: '--series-1',
  track: '--series-4',
  pair: '--text',
  before: '--bad',
  after: '--series-2',
  next: '--scene-free',
};
const NO_POINTS = new Float32Array(0);
const MOST_LABELS = 40;

/** The two ends of each line of an arc round a point. */
function ring(centre: Vec3, radiusM: number, share = 1): Vec3[] {
  const at = (step: number): Vec3 => {
    const angle = (2 * Math.PI * share * step) / 20;
    return add(centre, [radiusM * Math.cos(angle), radiusM * Math.sin(angle), 0]);
  };
  return Array.from({ length: 20 }, (_, step) => [at(step), at(step + 1)]).flat();
}

const through = (centre: Vec3, ...halves: Vec3[]): Vec3[] =>
  halves.flatMap(([x, y, z]) => [add(centre, [x, y, z]), add(centre, [-x, -y, -z])]);
const plus = (centre: Vec3): Vec3[] => through(centre, [0.3, 0, 0], [0, 0.3, 0], [0, 0, 0.3]);
const saltire = (centre: Vec3): Vec3[] => through(centre, [0.22, 0.22, 0], [0.22, -0.22, 0]);
/** A 2D radar's echo may be at any height. */
const upright = (centre: Vec3): Vec3[] => [...through(centre, [0, 0, 0.8]), ...ring(centre, 0.15)];

function boxRound(xyz: Float32Array, pose: Pose): Vec3[] {
  const points = Array.from({ length: xyz.length / 3 }, (_, i) => transformPoint(pose, vectorAt(xyz, 3 * i)));
  const ends = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  const cornerOf = (bits: number): Vec3 =>
    vectorAt(
      ends.map((values, axis) => ((bits >> axis) & 1 ? Math.max(...values) + 0.1 : Math.min(...values) - 0.1)),
      0,
    );
  const corners = Array.from({ length: 8 }, (_, bits) => cornerOf(bits));
  return corners.flatMap((corner, bits) =>
    [1, 2, 4].flatMap((bit) => (bits & bit ? [] : [corner, corners[bits | bit]])),
  );
}

const figure = (name: string, colour: string, ends: readonly Vec3[], labels?: SceneFigure['labels']): SceneFigure => ({
  name,
  colour,
  labels,
  xyz: Float32Array.from(ends.flat()),
});

/** Each pair as the lidar saw it, and as the radar did from its initial and from its estimated pose. */
export function pairFigures(reports: readonly PairReport[], { T_frame_lidar, before, after }: Stage): SceneFigure[] {
  const placed = reports.map(({ lidar, radar, status }, index) => {
    const seen = transformPoint(T_frame_lidar, vectorAt(lidar, 0));
    // A 2D radar tells no height, so its point is drawn at the lidar's.
    const [was, is] = [before, after]
      .map((pose) => transformPoint(pose, vectorAt(radar, 0)))
      .map(([x, y, z]): Vec3 => [x, y, radar[2] === 0 ? seen[2] : z]);
    return { seen, was, is, status, label: { text: String(index), position: seen } };
  });
  const [used, rejected] = ['used', 'rejected'].map((wanted) => placed.filter(({ status }) => status === wanted));
  const labelsOf = (pairs: typeof placed): SceneFigure['labels'] =>
    pairs.slice(0, MOST_LABELS).map(({ label }) => label);
  return [
    figure(
      'Pairs: lidar',
      COLOURS.pair,
      used.flatMap(({ seen }) => ring(seen, 0.3)),
      labelsOf(used),
    ),
    figure(
      'Pairs: radar before',
      COLOURS.before,
      used.flatMap(({ was }) => saltire(was)),
    ),
    figure(
      'Pairs: radar after',
      COLOURS.after,
      used.flatMap(({ is }) => plus(is)),
    ),
    ...(rejected.length > 0
      ? [
          figure(
            'Rejected',
            COLOURS.cluster,
            rejected.flatMap(({ seen, is }) => [seen, is, ...ring(seen, 0.3)]),
            labelsOf(rejected),
          ),
        ]
      : []),
  ];
}

/** The radar's place, and a wedge along its axis. */
export function radarFigure({ after }: Stage): SceneFigure {
  const wedge: Vec3[] = [-1, 0, 1].flatMap((side): Vec3[] => [ZERO, [2, side, 0]]);
  const ends = [...ring(ZERO, 0.2), ...wedge].map((point) => transformPoint(after, point));
  return figure('Radar', COLOURS.radar, ends);
}

export function nextFigure(ground: Vec3, words: string): SceneFigure {
  const target = [...ring(ground, 0.9), ...ring(ground, 0.8), ...ring(ground, 0.35), ground, add(ground, [0, 0, 1.5])];
  return figure('Next reflector', COLOURS.next, target, [
    { text: `Next: ${words}`, position: ground, emphasised: true },
  ]);
}

/** The vehicle, placed by its lidar. */
export function vehicleIn(stage: Stage, lidarFrame: string | undefined, snapshot?: Snapshot): SceneContent['posed'] {
  const lidar = snapshot?.clouds.find(({ frame }) => frame === lidarFrame);
  const T_snapshot_lidar = lidar?.tf ?? lidar?.urdf;
  if (!snapshot?.posed || !T_snapshot_lidar) return undefined;
  const T_frame_root = compose(stage.T_frame_lidar, invert(T_snapshot_lidar), snapshot.posed.T_frame_root);
  return { ...snapshot.posed, T_frame_root };
}

/** What every stage of the detection sees just now. */
export function sessionContent(view: SessionView): SceneContent {
  const { stage, background, foreground, clusters, detections, matches, tracks } = view;
  const byLidar = (point: Vec3): Vec3 => transformPoint(stage.T_frame_lidar, point);
  const byRadar = (point: Vec3): Vec3 => transformPoint(stage.after, point);
  const clutter = background.points?.radar ?? NO_POINTS;
  const clouds: SceneCloud[] = [
    {
      name: 'Lidar background',
      xyz: background.points?.lidar ?? NO_POINTS,
      pose: stage.T_frame_lidar,
      colour: COLOURS.background,
    },
    { name: 'Radar background', xyz: clutter, pose: stage.after, colour: COLOURS.radar },
    { name: 'Foreground', xyz: foreground.lidar, pose: stage.T_frame_lidar, colour: COLOURS.lidar },
  ];
  const figures = [
    figure(
      'Clusters',
      COLOURS.cluster,
      clusters.flatMap(({ xyz }) => boxRound(xyz, stage.T_frame_lidar)),
    ),
    figure(
      'Lidar detections',
      COLOURS.lidar,
      detections.lidar.map(byLidar).flatMap((point) => ring(point, 0.45)),
    ),
    figure('Radar detections', COLOURS.radar, detections.radar.map(byRadar).flatMap(upright)),
    figure(
      'Matches',
      '--series-3',
      matches.flatMap(({ lidar, radar }) => [byLidar(lidar), byRadar(radar), ...ring(byRadar(radar), 0.55)]),
    ),
    figure(
      'Tracks',
      COLOURS.track,
      tracks.flatMap(({ lidar, progress }) => ring(byLidar(lidar), 0.7, progress)),
    ),
  ];
  return { frame: stage.frame, clouds, figures };
}
