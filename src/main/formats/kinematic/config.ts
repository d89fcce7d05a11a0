import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../shared/errors';
import {
  dhSensorsSchema,
  dhSystemSchema,
  inNameOrder,
  kinematicConfigSchema,
  stepSchema,
  urdfSystemSchema,
  type DhSensors,
  type Geometry,
  type KinematicConfig,
  type Mask,
  type Step,
} from '../../../shared/kinematic-config';
import type { Finding } from '../../../shared/result';
import { readTextFile } from '../text';
import { parseYaml } from '../yaml';
import { readFree } from './free';
import { launchTree, locate, type Packages } from './launch';
import { checked, FileText, isTree, partOf, reportStrayKeys, withNumbers, type Part, type Tree } from './tree';

const MAX_STEPS = 100;
/** One line that ends as a file's name does, where YAML text would stand. */
const FILE_REFERENCE = /^[^\n{]*\.ya?ml$/i;

const stepEntrySchema = z.object({
  free_params: z.unknown().refine((value) => value !== undefined),
  use_cov: z.union([z.boolean(), z.number().transform(Boolean), z.stringbool()], 'must be true or false'),
  sensors: z.array(z.coerce.string()),
  output_filename: z
    .union([z.string(), z.number().transform(String)])
    .pipe(stepSchema.shape.output)
    .optional(),
});

class ConfigReader {
  readonly findings: Finding[] = [];
  readonly masks: Mask[] = [];

  constructor(
    private readonly path: string,
    private readonly packages: Packages,
  ) {}

  async part(value: unknown): Promise<Part> {
    if (typeof value !== 'string' || !FILE_REFERENCE.test(value.trim())) return partOf(value, this.path);
    const file = locate(value.trim(), this.path, this.packages);
    return partOf(new FileText(await readTextFile(file), file), file);
  }

  typed<Data>(schema: z.ZodType<Data>, part: Part): Data {
    const numeric = withNumbers(part, this.findings);
    const data = checked(schema, numeric);
    reportStrayKeys(numeric, data, this.findings);
    return data;
  }

  /** Several files merge by `sensor_id`, and a repeat wins. */
  async sensors(files: unknown): Promise<DhSensors> {
    const isOneFile = !isTree(files) || Object.keys(dhSensorsSchema.shape).some((key) => Array.isArray(files[key]));
    const parts: DhSensors[] = [];
    for (const file of isOneFile ? [files ?? {}] : Object.values(files)) {
      parts.push(this.typed(dhSensorsSchema, await this.part(file)));
    }
    const all = parts.flatMap((part) => [...part.camera_chains, ...part.chains, ...part.tilting_lasers]);
    const last = new Map(all.map((sensor) => [sensor.sensor_id, sensor]));
    const wins = (sensor: (typeof all)[number]): boolean => last.get(sensor.sensor_id) === sensor;
    for (const { sensor_id } of all.filter((sensor) => !wins(sensor))) {
      const message = `The sensor ${sensor_id} is defined twice; the later one is used.`;
      this.findings.push({ code: 'repeated-sensor', severity: 'note', message, advice: 'Remove one of them.' });
    }
    return {
      camera_chains: parts.flatMap((part) => part.camera_chains.filter(wins)),
      chains: parts.flatMap((part) => part.chains.filter(wins)),
      tilting_lasers: parts.flatMap((part) => part.tilting_lasers.filter(wins)),
    };
  }

  async geometry(tree: Tree): Promise<Geometry> {
    const { base_link, sensors, transforms, checkerboards, default_floating_initial_pose, initial_system } = tree;
    const inTree = { base_link, sensors, transforms, checkerboards, default_floating_initial_pose };
    if (initial_system === undefined && checkerboards === undefined) {
      throw new InputError(`${this.path}: describes no robot: it has neither initial_system nor checkerboards`);
    }
    const part = await this.part(initial_system ?? inTree);
    if (isTree(part.data) && 'sensors' in part.data) return { era: 'urdf', system: this.typed(urdfSystemSchema, part) };
    return { era: 'dh', system: this.typed(dhSystemSchema, part), sensors: await this.sensors(sensors) };
  }

  async step(name: string, data: unknown, index: number): Promise<Step> {
    const entry = checked(stepEntrySchema, { data, file: `${this.path}, step "${name}"` });
    const { free, masks } = readFree(await this.part(entry.free_params), this.findings);
    this.masks.push(...masks);
    return {
      name,
      free,
      sensors: entry.sensors,
      useCov: entry.use_cov,
      output: entry.output_filename ?? `step_${index}`,
    };
  }
}

/** The steps stand under `calibration_config`, under whichever namespace the user chose, or at the top. */
function findSteps(tree: unknown): Tree | undefined {
  if (!isTree(tree)) return undefined;
  return isTree(tree.cal_steps) ? tree : Object.values(tree).map(findSteps).find(Boolean);
}

/** Reads a roslaunch file, or the same tree as YAML, with every file that it names. */
export async function readKinematicConfig(path: string, packages: Packages = {}): Promise<KinematicConfig> {
  const text = await readTextFile(path);
  const whole = text.trimStart().startsWith('<') ? await launchTree(text, path, packages) : parseYaml(text, path);
  const tree = findSteps(whole);
  const entries = Object.entries(tree?.cal_steps ?? {});
  if (!tree || entries.length === 0) {
    throw new InputError(
      `${path}: has no cal_steps. Give the launch file that lists the steps, or the same tree as YAML.`,
    );
  }
  if (entries.length > MAX_STEPS) throw new InputError(`${path}: has more than the limit of ${MAX_STEPS} steps`);

  const reader = new ConfigReader(path, packages);
  const geometry = await reader.geometry(tree);
  const steps: Step[] = [];
  for (const [name, entry] of entries) steps.push(await reader.step(name, entry, steps.length));
  const { initialPoses, skip } = kinematicConfigSchema.shape;
  const skipList = (whole as Tree).calibration_skip_list ?? tree.calibration_skip_list ?? [];
  return {
    name: basename(path),
    geometry,
    steps: inNameOrder(steps),
    masks: reader.masks,
    initialPoses: tree.initial_poses ? reader.typed(initialPoses, await reader.part(tree.initial_poses)) : undefined,
    skip: checked(skip, partOf(skipList, `${path}, calibration_skip_list`)),
    findings: reader.findings,
  };
}
