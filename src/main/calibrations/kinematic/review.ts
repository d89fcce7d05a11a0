import type { KinematicReview, SampleFit, SampleReview } from '../../../shared/kinematic-review';
import { compose, IDENTITY, invert, transformPoint, translationOf, type Pose } from '../../../shared/pose';
import type { Vec3 } from '../../../shared/vector';
import { parametersOf, poseAt, sixFrom, trace } from '../../numerics/bundle/path';
import { laserPoint, shiftedProjection } from './corner';
import { pathOf, type Model, type Sensor } from './model';
import type { Prepared } from './prepare';
import { rawResiduals, squaredLength, withBoardsFitted } from './problem';
import type { Stage } from './report';
import { placeBoards, sensorPose } from './start';
import { cornersOf, initialValues, type Shot, type View } from './views';

const flat = (points: readonly Vec3[]): Float32Array => Float32Array.from(points.flat());

function seenPoints(shot: Shot, view: View, values: Float64Array, corners: readonly Vec3[]): Vec3[] {
  const { sensor, points, info } = view;
  if (sensor.kind === 'laser')
    return points.map((point) => transformPoint(trace(pathOf(sensor, point), values), laserPoint(point)));
  const T_root_sensor = sensorPose(view, values);
  if (sensor.kind === 'chain') return cornersOf(shot, values).map((corner) => transformPoint(T_root_sensor, corner));
  const [P, T_sensor_root] = [shiftedProjection(info?.P ?? [], values, sensor.shiftsAt), invert(T_root_sensor)];
  return points.map(([u, v], n) => {
    const depth = transformPoint(T_sensor_root, corners[n])[2];
    return transformPoint(T_root_sensor, [
      ((u - P[2]) * depth - P[3]) / P[0],
      ((v - P[6]) * depth - P[7]) / P[5],
      depth,
    ]);
  });
}

/** A chain that the sample does not read is drawn at zero. */
function limbOf(sensor: Sensor, { sample, views }: Shot, values: Float64Array): Float32Array {
  const viewed = views.find((view) => view.sensor.chain === sensor.chain && view.readings.length)?.readings;
  const read = viewed ?? sample.chains.find(({ id }) => id === sensor.chain?.id)?.positions;
  let pose: Pose = IDENTITY;
  const path = pathOf(sensor, sensor.chain?.jointSigma.map((_, joint) => read?.[joint] || 0) ?? []);
  return flat([IDENTITY, ...path.map((motion) => (pose = compose(pose, trace([motion], values))))].map(translationOf));
}

function fitOf(shot: Shot, values: Float64Array, sensors: readonly Sensor[]): SampleFit {
  const T_root_board = poseAt(values, shot.at);
  const corners = cornersOf(shot, values).map((corner) => transformPoint(T_root_board, corner));
  return {
    corners: flat(corners),
    views: shot.views.map((view) => ({
      sensor: view.sensor.id,
      rms: Math.sqrt(squaredLength(rawResiduals(values, shot, view)) / corners.length),
      seen: flat(seenPoints(shot, view, values, corners)),
    })),
    limbs: sensors.map((sensor) => limbOf(sensor, shot, values)),
  };
}

function parametersOnOffer({ model, steps }: Prepared): KinematicReview['parameters'] {
  const own = (sensor: Sensor): number[] => (sensor.kind === 'camera' ? sixFrom(sensor.shiftsAt).slice(0, 4) : []);
  const places = new Set([
    ...model.sensors.flatMap((sensor) => [...parametersOf(pathOf(sensor, [])), ...own(sensor)]),
    ...[...model.boards.values()].flatMap(({ spacingAt }) => [spacingAt, spacingAt + 1]),
    ...steps.flatMap(({ free }) => free),
  ]);
  return model.parameters.filter((_, at) => places.has(at)).map(({ name, unit, initial }) => ({ name, unit, initial }));
}

/** The system's numbers from `solved`, with every board placed afresh, so that before and after are judged alike. */
function fitted(model: Model, solved: Float64Array | undefined, shots: readonly Shot[]): Float64Array {
  const values = initialValues(model, (shots.at(-1)?.index ?? 0) + 1);
  if (solved) values.set(solved.subarray(0, model.parameters.length));
  placeBoards(shots, values);
  return withBoardsFitted(values, shots);
}

/** With no stages, the samples as the initial system sees them. */
export function reviewOf(
  prepared: Prepared,
  root: string,
  stages: readonly Stage[] = [],
  rejected: readonly number[] = [],
): KinematicReview {
  const { model, excluded, turned } = prepared;
  const shots = [...prepared.shots, ...excluded].sort((a, b) => a.index - b.index);
  const seeing = model.sensors.filter((sensor) =>
    shots.some(({ views }) => views.some((view) => view.sensor === sensor)),
  );
  const [before, after] = [
    fitted(model, undefined, shots),
    stages.length ? fitted(model, stages.at(-1)?.values, shots) : undefined,
  ];
  const samples = shots.map((shot): SampleReview => ({
    index: shot.index,
    id: shot.sample.id,
    columns: shot.board.cornersX,
    status: excluded.includes(shot) ? 'excluded' : rejected.includes(shot.index) ? 'rejected' : 'used',
    turned: turned.get(shot.index) ?? [],
    before: fitOf(shot, before, seeing),
    after: after && fitOf(shot, after, seeing),
  }));
  return {
    root,
    sensors: model.sensors.map(({ id, kind }) => ({ id, kind })),
    parameters: parametersOnOffer(prepared),
    samples,
    curves: (stages.some(({ step }) => step.useCov) ? stages.filter(({ step }) => step.useCov) : stages).map(
      ({ step, adjustment }) => ({
        step: step.name,
        costs: adjustment.costs.map((cost) => cost / Math.max(1, adjustment.rows)),
      }),
    ),
    files: [],
  };
}
