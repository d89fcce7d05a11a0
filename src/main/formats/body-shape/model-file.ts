import { axesOf, keysOf, SHAPES, type BodyModel, type ShapeName } from '../../../shared/body-shape/model';
import type { Dataset } from '../../../shared/body-shape/sweep';
import { plainYaml } from '../plain-yaml';
import { readNumbers } from '../stretch/numbers';
import { RobotYaml } from '../stretch/robot-yaml';
import { itemsOf, numberOf, textOf, valueOf } from './entries';

const ROOT = 'custom_body_shape_model_params';
const LEGACY_ROOT = 'custom_elliptical_body_model_params';
const MAX_NODES = 100;

/** As the robot reads it: a name that is no circle and no ellipse is a capsule. */
function shapeOf(name = 'ellipse_axis_aligned'): ShapeName {
  return (
    SHAPES.find((shape) => shape === name) ?? (name.startsWith('ellipse') ? 'ellipse_min_enclosing' : 'tapered_capsule')
  );
}

/** The snapshot of constants is never looked at: it may hold Python objects. */
export function parseModelFile(text: string, fileName: string): BodyModel {
  const yaml = new RobotYaml(text, fileName);
  const root = valueOf(yaml, yaml.root, ROOT) ?? valueOf(yaml, yaml.root, LEGACY_ROOT);
  if (!root) throw yaml.refuse(`it has no ${ROOT}`);
  const word = (key: string): string | undefined => textOf(yaml, root, key)?.trim().toLowerCase();
  const flag = (key: string, absent: string): boolean => /^(true|yes|on|1)$/.test(word(key) ?? absent);
  const list = (key: string): number[] =>
    itemsOf(yaml, root, key).map((item) => readNumbers(yaml, item, 1, `each of ${key}`)[0]);
  const shape = shapeOf(word('shape_fitting_method'));
  const model: BodyModel = {
    arm_dependent: flag('arm_dependent', 'true'),
    yaw_dependent: flag('yaw_dependent', 'false'),
    arm_extensions: list('arm_extensions'),
    wrist_yaws: list('wrist_yaws'),
    interpolation_method: word('interpolation_method') === 'spline' ? 'spline' : 'linear',
    shape_fitting_method: shape,
    parameters: itemsOf(yaml, root, 'parameters').map((entry, index) =>
      Object.fromEntries(keysOf(shape).map((key) => [key, numberOf(yaml, entry, key, `entry ${index}`) ?? 0])),
    ),
  };
  const sizes = keysOf(shape).filter((key) => /^(r|axes)/.test(key));
  const foreign = itemsOf(yaml, root, 'parameters').findIndex((entry) =>
    sizes.every((key) => valueOf(yaml, entry, key) === undefined),
  );
  if (foreign >= 0) throw yaml.refuse(`entry ${foreign} has no ${sizes.join(' or ')}, which the method ${shape} needs`);
  const [arms, yaws] = axesOf(model);
  if (
    [arms, yaws].some(
      (nodes) => nodes.length === 0 || nodes.length > MAX_NODES || nodes.some((value, i) => value <= nodes[i - 1]),
    )
  ) {
    throw yaml.refuse(`arm_extensions and wrist_yaws, where in use, must be from 1 to ${MAX_NODES} ascending numbers`);
  }
  if (model.parameters.length !== arms.length * yaws.length) {
    throw yaml.refuse(
      `it has ${model.parameters.length} entries in parameters, and its joint values need ${arms.length * yaws.length}`,
    );
  }
  // On the robot, one list in use with a single value freezes the other joint too.
  const frozen = (model.arm_dependent && arms.length === 1) || (model.yaw_dependent && yaws.length === 1);
  return frozen
    ? { ...model, arm_dependent: false, yaw_dependent: false, parameters: model.parameters.slice(0, 1) }
    : model;
}

export function formatModelFile(
  model: BodyModel,
  dataset: Dataset,
  constants: Readonly<Record<string, string | number | boolean>>,
): string {
  const dataset_metadata = {
    robot_id: dataset.robotId ?? 'unknown_robot',
    tool_id: dataset.toolId ?? 'unknown',
    timestamp: dataset.timestampS ?? 0,
  };
  return plainYaml({ [ROOT]: { ...model, dataset_metadata, calibration_params_snapshot: constants } });
}

/** Hello Robot's name for it, without the time. */
export function modelFileName({
  shape_fitting_method: shape,
  arm_dependent: arm,
  yaw_dependent: yaw,
}: BodyModel): string {
  return `${shape}_${arm || yaw ? `${arm ? 'arm_' : ''}${yaw ? 'yaw_' : ''}dependent` : 'constant'}_body_model.yaml`;
}
