import {
  outlineOf,
  SHAPES,
  type BodyModel,
  type Parameters,
  type ShapeName,
  type ShapeSummary,
} from '../../../shared/body-shape/model';
import { areaOf, reachOf } from '../../../shared/body-shape/outline';
import type { Result } from '../../../shared/project';
import { conclude, type Finding, type Metrics, type Outcome } from '../../../shared/result';
import type { Review } from '../../../shared/review';
import type { BodyShapeSettings } from '../../../shared/settings/body-shape';
import { sum } from '../../numerics/statistics';
import { withWorkspace } from '../../numerics/workspace';
import type { SolveContext } from '../solver';
import { covering, uncovered, withSlack } from './enclosure';
import {
  enclosureFindings,
  givenFinding,
  gridFindings,
  rangeFindings,
  NO_MODEL,
  NOTHING_SEEN,
  rejectedReturns,
  sightingFindings,
  THING_RETURNS,
  type Enclosure,
} from './findings';
import { fitShape } from './fit';
import { gridOf, type Grid } from './grid';
import { reviewOf } from './review';
import type { SweepRobot } from './robot-outline';
import { Sightings, type Sighting, type SweepSample } from './sightings';

export interface SweepData {
  samples: AsyncIterable<SweepSample> | Iterable<SweepSample>;
  robot?: SweepRobot;
  /** Another model, to be verified against the same sweep. */
  given?: BodyModel;
  /** What reading the samples has shown, once they are read. */
  findings?: () => Finding[];
}

type Fit = ShapeSummary & Enclosure;

/** SciPy, which reads the model on the robot, needs this many for a spline. */
const SPLINE_NODES = 4;

const meanArea = ({ shape_fitting_method: shape, parameters }: BodyModel): number =>
  sum(parameters.map((entry) => areaOf(outlineOf(shape, entry)))) / parameters.length;

function leastModel(shape: ShapeName, { arms, yaws, footprints }: Grid, settings: BodyShapeSettings): BodyModel {
  // On the robot, a list in use that has one value would freeze the other joint too.
  const [arm_dependent, yaw_dependent] = [
    settings.armDependent && arms.length > 1,
    settings.yawDependent && yaws.length > 1,
  ];
  const tooFew = (arm_dependent && arms.length < SPLINE_NODES) || (yaw_dependent && yaws.length < SPLINE_NODES);
  const row = yaw_dependent ? yaws.length : 1;
  const parameters: Parameters[] = [];
  footprints.forEach((footprint, i) =>
    parameters.push(fitShape(shape, footprint, parameters[i % row ? i - 1 : i - row])),
  );
  return {
    arm_dependent,
    yaw_dependent,
    arm_extensions: arms,
    wrist_yaws: yaws,
    interpolation_method: tooFew ? 'linear' : settings.interpolation,
    shape_fitting_method: shape,
    parameters,
  };
}

function fitAndVerify(shape: ShapeName, grid: Grid, settings: BodyShapeSettings, described: boolean): Fit {
  const least = leastModel(shape, grid, settings);
  const required =
    settings.coverBetween && described ? [...grid.measured, ...grid.between.map(withSlack)] : grid.measured;
  const model = shape === 'ellipse_opencv' ? least : covering(least, required);
  const [measuredM, betweenM] = [grid.measured, grid.between].map((checks) => uncovered(model, checks));
  const uncoveredM = described ? Math.max(measuredM, betweenM) : measuredM;
  return {
    shape,
    model,
    meanAreaM2: meanArea(model),
    uncoveredM,
    measuredM,
    betweenM,
    grownShare: meanArea(model) / meanArea(least) - 1,
  };
}

function metricsOf(chosen: Fit, fits: readonly Fit[], sightings: readonly Sighting[]): Metrics {
  return {
    shape: chosen.shape,
    uncoveredM: chosen.uncoveredM,
    uncoveredMeasuredM: chosen.measuredM,
    uncoveredBetweenM: chosen.betweenM,
    meanAreaM2: chosen.meanAreaM2,
    grownShare: chosen.grownShare,
    poses: sightings.length,
    rejectedPoints: rejectedReturns(sightings),
    model: chosen.model,
    shapes: fits.map(({ shape, meanAreaM2, uncoveredM, grownShare, model }) => ({
      shape,
      meanAreaM2,
      uncoveredM,
      grownShare,
      model,
    })),
  };
}

/** For comparing solves and robots: how far the model reaches to each side, at any measured pose. */
function reachesOf({ shape_fitting_method: shape, parameters }: BodyModel): Result['parameters'] {
  return ['forward', 'left', 'back', 'right'].map((side, quarter) => {
    const value = Math.max(...parameters.map((entry) => reachOf(outlineOf(shape, entry), (quarter * Math.PI) / 2)));
    return { name: `reach ${side}`, unit: 'm', initial: value, value, sigma: null, status: 'determined' };
  });
}

/** Fits and verifies all five shapes. */
export function solveBodyShape(
  data: SweepData,
  settings: BodyShapeSettings,
  context: SolveContext,
): Promise<{ outcome: Outcome & Pick<Result, 'parameters'>; review?: () => Review }> {
  const { samples, robot, given } = data;
  return withWorkspace(1, async (workspace) => {
    const collector = new Sightings(workspace, settings, robot);
    for await (const sample of samples) collector.add(sample);
    const all = collector.finish();
    const sightings = all.filter(({ returns }) => returns >= THING_RETURNS);
    const [blank, earlier] = [{ calibration: 'body-shape', transforms: [] }, data.findings?.() ?? []];
    if (sightings.length === 0)
      return {
        outcome: conclude({ ...blank, findings: [...earlier, ...(all.length ? [NOTHING_SEEN] : [])], metrics: {} }),
      };
    context.progress(0.85, 'Fitting');
    const [grid, described] = [gridOf(sightings, settings, robot), robot !== undefined];
    const fits = SHAPES.map((shape) => fitAndVerify(shape, grid, settings, described));
    const chosen = fits[SHAPES.indexOf(settings.shape)];
    const givenUncoveredM = given && uncovered(given, described ? [...grid.measured, ...grid.between] : grid.measured);
    const findings = [
      ...earlier,
      ...(described ? [] : [NO_MODEL]),
      ...sightingFindings(sightings, settings, described),
      ...gridFindings(grid, described),
      ...rangeFindings(grid, robot),
      ...enclosureFindings(chosen, settings),
      ...(givenUncoveredM === undefined ? [] : [givenFinding(givenUncoveredM)]),
    ];
    const metrics = { ...metricsOf(chosen, fits, sightings), ...(given && { givenUncoveredM }) } as Metrics;
    return {
      outcome: { ...conclude({ ...blank, findings, metrics }), parameters: reachesOf(chosen.model) },
      review: () => reviewOf(chosen.model, grid, sightings),
    };
  });
}
