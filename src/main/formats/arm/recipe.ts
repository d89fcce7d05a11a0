// robot_calibration's parameter file, in the layouts of ROS 1 and ROS 2.
import { basename } from 'node:path';
import type { Recipe } from '../../../shared/arm-setup';
import { InputError } from '../../../shared/errors';
import { SIX } from '../../../shared/kinematic-config';
import { fromXyzRpy, rotationVectorOf } from '../../../shared/pose';
import { AXES } from '../../../shared/result';
import { vectorAt } from '../../../shared/vector';
import { frameName } from '../../robot/transform-tree';
import { parseDecimal, quoted } from '../text';
import { parseYaml } from '../yaml';

type Tree = Record<string, unknown>;
type Entry = Tree & { name: string };
type Step = Required<Recipe['steps'][number]>;

const LENS_KEY = /^(.+?)_(fx|fy|cx|cy|z_offset|z_scaling)$/;
const MODEL_TYPES = new Map<unknown, Recipe['models'][string]['type']>(
  Object.entries({ chain: 'chain3d', chain3d: 'chain3d', camera3d: 'camera3d', camera2d: 'camera2d' } as const),
);
/** An `outrageous` block weighs an offset against points that are measured about this well. */
const POINT_SIGMA_M = 0.003;

const isTree = (value: unknown): value is Tree => typeof value === 'object' && value !== null && !Array.isArray(value);
const isOn = (value: unknown): boolean => /^(true|yes|on|1)$/i.test(String(value));

/** Below any namespaces and `ros__parameters`. */
function parametersIn(tree: unknown, depth = 0): Tree | undefined {
  if (!isTree(tree) || depth > 6) return undefined;
  if (
    tree.calibration_steps ||
    tree.error_blocks ||
    Object.values(isTree(tree.cal_steps) ? tree.cal_steps : {}).some((step) => isTree(step) && step.error_blocks)
  )
    return tree;
  return Object.values(tree)
    .map((branch) => parametersIn(branch, depth + 1))
    .find(Boolean);
}

class RecipeReader {
  readonly recipe: Recipe;

  constructor(
    readonly fileName: string,
    root: Tree,
  ) {
    const baseLink = frameName(String(root.base_link ?? 'base_link'));
    this.recipe = { name: basename(fileName), baseLink, models: {}, steps: [], initial: {}, priors: {}, findings: [] };
    const listed = root.calibration_steps ? this.#entries(root, 'calibration_steps') : undefined;
    const mapped = isTree(root.cal_steps)
      ? Object.entries(root.cal_steps).sort(([a], [b]) => (a < b ? -1 : 1))
      : [['calibration', root] as const];
    for (const step of listed ?? mapped.map(([name, each]) => ({ ...(isTree(each) && each), name })))
      this.#addStep(step);
    if (this.recipe.steps.length === 0) this.#fail('has no step with an error block that can be used');
  }

  #fail(cause: string): never {
    throw new InputError(`${this.fileName}: ${cause}`);
  }

  #list(tree: Tree, key: string): unknown[] {
    const list = tree[key] ?? [];
    return Array.isArray(list) ? list : this.#fail(`${key} must be a list`);
  }

  /** ROS 1 lists maps with a name. ROS 2 lists names, and defines each beside the list. */
  #entries(tree: Tree, key: string, suffix = ''): Entry[] {
    return this.#list(tree, key).map((item) => {
      if (isTree(item)) return { ...item, name: String(item.name ?? this.#fail(`an entry of ${key} has no name`)) };
      const entry = tree[`${item}${suffix}`];
      return isTree(entry)
        ? { ...entry, name: String(item) }
        : this.#fail(`${key} lists ${quoted(String(item))}, but ${quoted(`${item}${suffix}`)} is not defined`);
    });
  }

  #number(entry: Entry, key: string, otherwise: number): number {
    const value = entry[key] === undefined ? otherwise : parseDecimal(String(entry[key]));
    return value !== undefined && Number.isFinite(value)
      ? value
      : this.#fail(`${key} of ${quoted(entry.name)} is not a number`);
  }

  #addStep(given: Entry): void {
    const { models, initial, steps } = this.recipe;
    for (const { name, type, frame, param_name: lens } of this.#entries(given, 'models')) {
      const known =
        MODEL_TYPES.get(type) ??
        this.#fail(
          `the model ${quoted(name)} has the type ${quoted(String(type ?? ''))}; the types are chain3d, camera3d and camera2d`,
        );
      models[name] = {
        type: known,
        frame: frameName(String(frame ?? this.#fail(`the model ${quoted(name)} has no frame`))),
        lens: String(lens ?? name),
      };
    }
    for (const entry of this.#entries(given, 'free_frames_initial_values', '_initial_values')) {
      const six = AXES.map((axis) => this.#number(entry, axis, 0));
      const turn = rotationVectorOf(fromXyzRpy(vectorAt(six, 0), vectorAt(six, 3)));
      [...six.slice(0, 3), ...turn].forEach((value, axis) => (initial[`${entry.name}.${SIX[axis]}`] = value));
    }
    const lenses = Object.values(models).map(({ lens }) => lens);
    const singles = this.#list(given, 'free_params').map((name) =>
      String(name).replace(LENS_KEY, (all, lens: string, key: string) =>
        lenses.includes(lens) ? `${lens}.${key}` : all,
      ),
    );
    const frames = this.#entries(given, 'free_frames').flatMap((entry) =>
      SIX.filter((_, axis) => isOn(entry[AXES[axis]])).map((key) => `${entry.name}.${key}`),
    );
    const step: Step = { name: given.name, free: [...singles, ...frames], pairs: [], planes: [], surfaces: [] };
    for (const block of this.#entries(given, 'error_blocks')) this.#addBlock(block, step);
    if (step.pairs.length || step.planes.length || step.surfaces.length) steps.push(step);
  }

  #addBlock(block: Entry, step: Step): void {
    const { models, priors, findings } = this.recipe;
    const modelOf = (key: string): string => {
      const name = String(block[key] ?? block.model_a);
      return Object.hasOwn(models, name)
        ? name
        : this.#fail(`${key} of ${quoted(block.name)} is not one of the models`);
    };
    if (block.type === 'chain3d_to_chain3d') {
      const [a, b] = [modelOf('model_a'), modelOf('model_b')];
      step.pairs.push(
        models[a].type === 'chain3d' && models[b].type !== 'chain3d'
          ? { sensor: b, carrier: a }
          : { sensor: a, carrier: b },
      );
    } else if (block.type === 'chain3d_to_camera2d')
      step.pairs.push({ sensor: modelOf('model_2d'), carrier: modelOf('model_3d') });
    else if (block.type === 'chain3d_to_plane') {
      const plane = ['a', 'b', 'c', 'd'].map((key) => this.#number(block, key, Number(key === 'c')));
      const length = Math.hypot(...plane.slice(0, 3)) || this.#fail(`the plane of ${quoted(block.name)} has no normal`);
      step.planes.push({ sensor: modelOf('model'), plane: plane.map((value) => value / length) });
    } else if (block.type === 'plane_to_plane') {
      const [a, b] = [modelOf('model_a'), modelOf('model_b')];
      // The other's points serve only as their plane, so the sensor must be the one whose lens is solved for.
      const isTuned = (name: string): boolean => step.free.some((free) => free.startsWith(`${models[name].lens}.`));
      step.surfaces.push(isTuned(b) && !isTuned(a) ? { sensor: b, other: a } : { sensor: a, other: b });
    } else if (block.type === 'chain3d_to_mesh') {
      const link = frameName(String(block.link_name ?? this.#fail(`${quoted(block.name)} has no link_name`)));
      step.surfaces.push({ sensor: modelOf('model'), link });
    } else if (block.type === 'outrageous') {
      for (const key of ['offset', ...SIX]) {
        const scale = this.#number(
          block,
          key === 'offset' ? 'joint_scale' : key.startsWith('r') ? 'rotation_scale' : 'position_scale',
          1,
        );
        if (scale) priors[`${block.param}.${key}`] = POINT_SIGMA_M / Math.abs(scale);
      }
    } else {
      const message = `The error block ${quoted(block.name)} is left out: its type, ${quoted(String(block.type ?? ''))}, is not supported.`;
      findings.push({
        code: 'unsupported-block',
        severity: 'warning',
        message,
        advice: 'Parameters that only it measures keep their nominal values.',
      });
    }
  }
}

/** Undefined for YAML that is not robot_calibration's. */
export function parseRecipe(text: string, fileName: string): Recipe | undefined {
  const root = parametersIn(parseYaml(text, fileName));
  return root && new RecipeReader(fileName, root).recipe;
}
