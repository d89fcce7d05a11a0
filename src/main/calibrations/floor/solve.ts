import { axisOf, compose, fromTranslation, invert, rotate, translationOf, type Pose } from '../../../shared/pose';
import { conclude, describeTransform, type Finding, type Metrics } from '../../../shared/result';
import type { FloorSettings } from '../../../shared/settings/floor';
import { angleBetween, DEGREE, dot, normalize, ZERO, type Vec3 } from '../../../shared/vector';
import { heightAt, type Plane } from '../../numerics/plane';
import { concatenated, transformed, type Points } from '../../numerics/points';
import { bestBy, sum } from '../../numerics/statistics';
import { buildSurfaces } from '../../numerics/surface';
import { withWorkspace, type Workspace } from '../../numerics/workspace';
import { emptyCapture, movementFindings } from '../scans/findings';
import { collectStations } from '../scans/stations';
import type { Solution, SolveContext, Solver } from '../solver';
import type { FloorData } from './data';
import {
  agreementFindings,
  choiceFindings,
  noFloor,
  nominalFindings,
  qualityFindings,
  SLOPE_UNKNOWN,
  slopeSeparated,
} from './findings';
import { footprintOn, refineFloor, type FloorFit } from './fit';
import { chooseFloor, findLevels, type FloorChoice, type Level } from './levels';
import { reviewFloor } from './review';
import { measureHeadings, separateSlope } from './slope';

/** Tried, with a warning, when nothing level is found and nothing says which way is up. */
const STEEP_RAD = 65 * DEGREE;
const STEEP_AREA_M2 = 4;
/** Beyond this, a wall may be as near to level as the floor is. */
const TRUSTED_TILT_RAD = 35 * DEGREE;
/** What the channels' constant errors leave in a floor fit, which no scatter reveals. */
const LEAST_SIGMA = { heightM: 0.0008, slope: 0.008 * DEGREE };

interface Job {
  workspace: Workspace;
  data: FloorData;
  settings: FloorSettings;
  eye: Vec3;
}

interface Found {
  fit?: FloorFit;
  findings: Finding[];
}

const planeOf = (T_footprint_frame: Pose): Plane => ({
  normal: axisOf(invert(T_footprint_frame), 2),
  offset: -T_footprint_frame[11],
});
const upOf = ({ T_footprint_frame, up }: FloorData): Vec3 =>
  T_footprint_frame ? planeOf(T_footprint_frame).normal : (up ?? [0, 0, 1]);

function findFloor({ workspace, data, settings, eye }: Job, points: Points): Found {
  const [surface] = buildSurfaces(workspace, [points], 0.1, 20);
  const search = { up: upOf(data), eye, radiusM: settings.radiusM, maxTiltRad: settings.maxTiltDeg * DEGREE };
  const expected = data.T_footprint_frame && translationOf(invert(data.T_footprint_frame));
  const upIsKnown = expected !== undefined || data.up !== undefined;
  const choose = (levels: readonly Level[]): FloorChoice | undefined => {
    const choice = chooseFloor(levels, eye, expected);
    // With more beneath it than on it, this is a desk above a floor that is out of sight.
    return choice && (expected || choice.floor.below < 1) ? choice : undefined;
  };
  const upright = findLevels(surface, search);
  let choice = choose(upright);
  if (!choice && !upIsKnown && search.maxTiltRad < STEEP_RAD) {
    choice = choose(
      findLevels(surface, { ...search, maxTiltRad: STEEP_RAD }).filter(({ areaM2 }) => areaM2 >= STEEP_AREA_M2),
    );
  }
  const fit = choice && refineFloor(workspace, points, choice.floor, settings.radiusM);
  if (!choice || !fit)
    return { findings: [noFloor(data.frame, !choice && upright.length > 0, expected !== undefined)] };
  const steep = !upIsKnown && angleBetween(fit.normal, search.up) > Math.min(search.maxTiltRad, TRUSTED_TILT_RAD);
  return {
    fit,
    findings: choiceFindings(choice, { steep, expected: expected !== undefined, eyeHeightM: heightAt(fit, eye, 0) }),
  };
}

/** One floor from those of several stations: their mean, less the floor's own slope where the headings reveal it. */
function combine(
  { workspace, eye }: Job,
  stations: readonly { fit: FloorFit; points: Points }[],
): Required<Found> & { slopeRad?: number } {
  const [first] = stations;
  if (stations.length === 1) return { fit: first.fit, findings: [] };
  const T_footprint_frame = footprintOn(first.fit);
  const headings = measureHeadings(
    workspace,
    stations.map(({ points }) => points),
    T_footprint_frame,
    eye,
  );
  const seen = stations.map(({ fit }, index) => {
    const [x, y, z] = rotate(T_footprint_frame, fit.normal);
    const sigma = Math.hypot(fit.sigma.slopeX, fit.sigma.slopeY) / Math.SQRT2;
    return { headingRad: headings[index], slope: [-x / z, -y / z] as const, sigma };
  });
  const separation = separateSlope(
    seen.flatMap(({ headingRad, ...rest }) => (headingRad === undefined ? [] : [{ headingRad, ...rest }])),
  );
  // The stations share the lidars' errors, so averaging does not shrink sigma; their scatter can widen it.
  const pooled = (values: number[], sigmas: number[]): [mean: number, sigma: number] => {
    const mean = sum(values) / values.length;
    return [
      mean,
      Math.sqrt(sum(values.map((value, index) => (value - mean) ** 2 + sigmas[index] ** 2)) / values.length),
    ];
  };
  const [offset, heightM] = pooled(
    stations.map(({ fit }) => fit.offset),
    stations.map(({ fit }) => fit.sigma.heightM),
  );
  const [[tiltX, slopeX], [tiltY, slopeY]] = [0, 1].map((axis) =>
    separation
      ? [separation.tilt[axis], separation.sigma]
      : pooled(
          seen.map(({ slope }) => slope[axis]),
          seen.map(({ sigma }) => sigma),
        ),
  );
  const normal = rotate(invert(T_footprint_frame), normalize([-tiltX, -tiltY, 1]));
  const slopeRad = separation && Math.hypot(...separation.slope);
  return {
    fit: { ...first.fit, normal, offset, sigma: { heightM, slopeX, slopeY } },
    findings: [slopeRad === undefined ? SLOPE_UNKNOWN : slopeSeparated(slopeRad)],
    slopeRad,
  };
}

function metricsOf(fit: FloorFit, slopeRad: number | undefined): Metrics {
  const { normal, offset, rmsM, flatnessM, areaM2, coverage } = fit;
  return {
    normal: [...normal],
    heightM: -offset,
    rmsM,
    flatnessM,
    areaM2,
    coverage,
    slopeDeg: slopeRad === undefined ? null : slopeRad / DEGREE,
  };
}

async function solve(
  workspace: Workspace,
  data: FloorData,
  settings: FloorSettings,
  context: SolveContext,
): Promise<Solution> {
  const scans = await collectStations(workspace, data, settings, context);
  const poses = data.lidars.map(({ T_frame_lidar }, index) =>
    compose(T_frame_lidar, fromTranslation(scans.anchors[index] ?? ZERO)),
  );
  const eye = bestBy(poses.map(translationOf), (position) => dot(position, upOf(data))) ?? ZERO;
  const job = { workspace, data, settings, eye };
  const stations = scans.stations.map(({ clouds }, index) => {
    context.signal?.throwIfAborted();
    context.progress(0.6 + (0.3 * index) / scans.stations.length, 'Fitting the floor');
    const parts = clouds.map((cloud, lidar) => transformed(workspace, cloud, poses[lidar]));
    const points = concatenated(workspace, parts);
    return { clouds, parts, points, ...workspace.scoped(() => findFloor(job, points)) };
  });
  const solved = stations.flatMap(({ fit, ...rest }) => (fit ? [{ fit, ...rest }] : []));
  const shown = (solved[0] ?? stations[0])?.clouds.map((cloud) => cloud.slice()) ?? [];
  if (solved.length === 0) {
    const findings = stations[0]?.findings ?? [emptyCapture(data.lidars, scans.mostReturns)];
    return {
      outcome: conclude({ calibration: 'floor', findings, transforms: [], metrics: {} }),
      review: () => reviewFloor(data, shown, poses),
    };
  }

  const [first] = solved;
  const { fit, slopeRad, findings: slopeFindings } = combine(job, solved);
  const alone =
    first.parts.length > 1
      ? first.parts.map((part, lidar) => ({
          frame: data.lidars[lidar].frame,
          plane: refineFloor(workspace, part, first.fit, settings.radiusM),
        }))
      : [];
  const findings = [
    ...new Map(solved.flatMap((station) => station.findings).map((finding) => [finding.code, finding])).values(),
    ...qualityFindings(fit),
    ...agreementFindings(first.fit, alone),
    ...(data.T_footprint_frame ? nominalFindings(fit, planeOf(data.T_footprint_frame)) : []),
    ...movementFindings(scans),
    ...slopeFindings,
  ];
  // x, y and yaw are not measured but defined: the footprint lies beneath the frame and faces the same way.
  const [roll, pitch] = [fit.sigma.slopeY, fit.sigma.slopeX].map((value) => Math.hypot(value, LEAST_SIGMA.slope));
  const sigma = { x: 0, y: 0, z: Math.hypot(fit.sigma.heightM, LEAST_SIGMA.heightM), roll, pitch, yaw: 0 };
  const outcome = conclude({
    calibration: 'floor',
    findings,
    transforms: [describeTransform('base_footprint', data.frame, footprintOn(fit), sigma)],
    metrics: {
      ...metricsOf(fit, slopeRad),
      scans: sum(scans.stations.map((station) => station.scans)),
      stations: solved.length,
    },
  });
  context.progress(1, 'Done');
  return {
    outcome,
    review: () => reviewFloor(data, shown, poses, { seen: first.fit, T_footprint_frame: footprintOn(fit) }),
  };
}

/** Finds the floor, and from it base_footprint. */
export const solveFloor: Solver<FloorData, FloorSettings> = (data, settings, context) =>
  withWorkspace(context.threads, (workspace) => solve(workspace, data, settings, context));
