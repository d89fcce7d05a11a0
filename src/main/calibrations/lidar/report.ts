// Turns what the alignment found into a result.
import { compose, fromTranslation, IDENTITY, invert, rotate, toRows, type Pose } from '../../../shared/pose';
import {
  conclude,
  describeTransform,
  type Finding,
  type Metrics,
  type Outcome,
  type Rival,
  type Transform,
} from '../../../shared/result';
import type { FreeAxis, Plot } from '../../../shared/review';
import type { AlignSettings } from '../../../shared/settings/align';
import { DEGREE } from '../../../shared/vector';
import { sum } from '../../numerics/statistics';
import { movementFindings } from '../scans/findings';
import { areSingleSweeps, type Stations } from '../scans/stations';
import { degrees, millimetres } from '../wording';
import type { Adjustment } from './adjust';
import { channelFindings, channelPlots, reportChannels, type ChannelReport } from './channels';
import type { AlignData } from './data';
import { drawFreedom, freeAxesFinding, sigmaWithFreedoms } from './free-axes';
import type { Loop, Placement } from './rig';

interface Solved {
  data: AlignData;
  settings: AlignSettings;
  scans: Stations;
  placements: readonly Placement[];
  loops: readonly Loop[];
  adjustment?: Adjustment;
}

/** A good result is within 2 cm and 0.3 degrees at three sigma. */
const GOOD_SIGMA = { distanceM: 0.02 / 3, angleRad: (0.3 * DEGREE) / 3 };
const MAX_RIVALS = 5;

const SINGULAR: Finding = {
  code: 'not-solvable',
  severity: 'error',
  message: 'The shared surfaces do not determine the poses.',
  advice: 'Capture again where the lidars see more of the same walls and furniture.',
};

/** From the anchored frames that the solver works in to the lidars' own. */
function unanchored({ scans: { anchors } }: Solved, lidar: number, pose: Pose): Pose {
  return compose(fromTranslation(anchors[0]), pose, invert(fromTranslation(anchors[lidar])));
}

function transformOf(
  solved: Solved,
  { lidar, freedoms, inherited }: Placement,
  { pose, sigma }: Adjustment['lidars'][number],
): Transform {
  // An origin far from the points swings with every error of angle.
  const [x, y, z] = rotate(pose, solved.scans.anchors[lidar]);
  const [, , , roll, pitch, yaw] = sigma;
  const swing = [
    Math.hypot(pitch * z, yaw * y),
    Math.hypot(yaw * x, roll * z),
    Math.hypot(roll * y, pitch * x),
    0,
    0,
    0,
  ];
  const values = sigma.map((value, axis) => Math.hypot(value, swing[axis]));
  const { lidars } = solved.data;
  return describeTransform(
    lidars[0].frame,
    lidars[lidar].frame,
    unanchored(solved, lidar, pose),
    sigmaWithFreedoms(values, [...freedoms, ...inherited]),
  );
}

function placementFindings(
  { data, scans, adjustment }: Solved,
  { lidar, doubts, freedoms, inherited }: Placement,
): Finding[] {
  const { frame, T_target_lidar } = data.lidars[lidar];
  const findings = doubts.map((doubt) =>
    doubt.code === 'unobservable-axis'
      ? freeAxesFinding(frame, freedoms, data, T_target_lidar !== undefined)
      : { ...doubt, message: `${frame} ${doubt.message}` },
  );
  const sigma = Object.values(
    sigmaWithFreedoms(adjustment?.lidars[lidar].sigma ?? [], [...freedoms, ...inherited]),
  ).map((value) => value ?? 0);
  const [distanceM, angleRad] = [Math.hypot(...sigma.slice(0, 3)), Math.hypot(...sigma.slice(3))];
  if (distanceM <= GOOD_SIGMA.distanceM && angleRad <= GOOD_SIGMA.angleRad) return findings;
  return [
    ...findings,
    {
      code: 'large-sigma',
      severity: 'warning',
      message: `${frame} is known only to ${millimetres(distanceM)} and ${degrees(angleRad)} (1 sigma).`,
      advice: areSingleSweeps(scans.stations)
        ? 'One sweep cannot show that the robot stood still. Capture a few seconds of it standing near large flat surfaces that both lidars see.'
        : 'Capture more scans, nearer to large flat surfaces that both lidars see, or add a capture from another position.',
    },
  ];
}

function loopFindings({ data, placements }: Solved, { link, distanceM, angleRad }: Loop): Finding[] {
  const variances = [
    link,
    ...placements.filter(({ lidar }) => lidar === link.target || lidar === link.source).map((p) => p.link),
  ].map(({ covariance }) => covariance.diag());
  const allowed = (first: number): number =>
    3 * Math.sqrt(sum(variances.flatMap((diagonal) => diagonal.slice(first, first + 3))));
  if (distanceM < Math.max(0.02, allowed(0)) && angleRad < Math.max(0.3 * DEGREE, allowed(3))) return [];
  return [
    {
      code: 'loop-closure',
      severity: 'warning',
      message: `Measured directly, ${data.lidars[link.source].frame} is ${millimetres(distanceM)} and ${degrees(angleRad)} from where the other lidars put it relative to ${data.lidars[link.target].frame}.`,
      advice:
        'One pair may have matched the wrong surfaces, or the robot moved between their scans. Capture again standing still.',
    },
  ];
}

function rivalsOf(solved: Solved, { lidar, rivalPoses, alignment }: Placement): Rival[] {
  const { lidars } = solved.data;
  return rivalPoses.slice(0, MAX_RIVALS).map((pose, index) => ({
    parent: lidars[0].frame,
    child: lidars[lidar].frame,
    matrix: toRows(unanchored(solved, lidar, pose)),
    fit: Math.exp(alignment.rivals[index].score - alignment.best.score),
  }));
}

function metricsOf({ data, scans, placements, loops, adjustment }: Solved, channels: ChannelReport[]): Metrics {
  const frameOf = (lidar: number): string => data.lidars[lidar].frame;
  return {
    scans: sum(scans.stations.map((station) => station.scans)),
    stations: scans.stations.length,
    pairs: placements.map(({ lidar, via, alignment: { best } }) => ({
      target: frameOf(via),
      source: frameOf(lidar),
      overlap: best.overlap,
      conflict: best.conflict,
    })),
    loops: loops.map(({ link, distanceM, angleRad }) => ({
      target: frameOf(link.target),
      source: frameOf(link.source),
      distanceM,
      angleDeg: angleRad / DEGREE,
    })),
    ...(adjustment && {
      rmsM: adjustment.rmsM,
      patches: adjustment.sharedPatches,
      modelErrorM: adjustment.modelErrorM,
      channels,
    }),
  };
}

/** `after` holds the poses to show, which a failed result has too. */
export function reportAlignment(solved: Solved): {
  outcome: Outcome;
  after: Pose[];
  freeAxes: FreeAxis[];
  plots: Plot[];
} {
  const { data, settings, placements, adjustment } = solved;
  const after = adjustment?.lidars.map(({ pose }) => pose) ?? [IDENTITY, ...placements.map(({ pose }) => pose)];
  const channels = (adjustment?.lidars ?? []).flatMap(({ corrections }, lidar) =>
    corrections.length > 2 ? [reportChannels(data.lidars[lidar].frame, corrections, settings)] : [],
  );
  const findings = [
    ...placements.flatMap((placement) => placementFindings(solved, placement)),
    ...solved.loops.flatMap((loop) => loopFindings(solved, loop)),
    ...movementFindings(solved.scans),
    ...channels.flatMap(channelFindings),
  ];
  if (!adjustment && findings.every(({ severity }) => severity !== 'error')) findings.push(SINGULAR);
  const outcome = conclude({
    calibration: 'align',
    findings,
    transforms: adjustment
      ? placements.map((placement) => transformOf(solved, placement, adjustment.lidars[placement.lidar]))
      : [],
    rivals: adjustment ? placements.flatMap((placement) => rivalsOf(solved, placement)) : [],
    metrics: metricsOf(solved, channels),
  });
  const freeAxes = adjustment
    ? placements.flatMap(({ lidar, freedoms }) => freedoms.map((freedom) => drawFreedom(freedom, after[lidar], data)))
    : [];
  return { outcome, after, freeAxes, plots: channelPlots(channels) };
}
