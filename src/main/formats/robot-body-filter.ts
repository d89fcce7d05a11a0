import type * as Yaml from 'yaml';
import { InputError } from '../../shared/errors';
import { selfFilterSetupSchema, type SelfFilterSetup } from '../../shared/self-filter';
import { resolveSettings } from '../../shared/settings/declare';
import { selfFilterSettings, type SelfFilterSettings } from '../../shared/settings/self-filter';
import { loadPackage } from './load-package';
import { parseDecimal, readTextFile } from './text';
import { parseYaml } from './yaml';

export interface FilterChoices {
  setup: SelfFilterSetup;
  settings: Partial<SelfFilterSettings>;
}

const INFLATION = 'body_model/inflation';
const FILTER_TYPE = /RobotBodyFilter(LaserScan|PointCloud2)/i;
const SETTING_KEYS = {
  insideTest: 'filter/do_contains_test',
  shadowTest: 'filter/do_shadow_test',
  maxShadowM: 'filter/max_shadow_distance',
  keepOrganised: 'filter/keep_clouds_organized',
  clipNearM: 'sensor/min_distance',
  clipFarM: 'sensor/max_distance',
  paddingM: `${INFLATION}/contains_test/padding`,
  scale: `${INFLATION}/contains_test/scale`,
  shadowPaddingM: `${INFLATION}/shadow_test/padding`,
  shadowScale: `${INFLATION}/shadow_test/scale`,
} as const;
const SETUP_KEYS = {
  sensorFrame: 'frames/sensor',
  boxFrame: 'local_bounding_box/frame_id',
  only: 'only_links',
  ignored: 'ignored_links/everywhere',
  ignoredInside: 'ignored_links/contains_test',
  ignoredShadow: 'ignored_links/shadow_test',
  ignoredBox: 'ignored_links/bounding_box',
} as const;
/** Our name, and that filter's quantity and purpose. */
const PER_LINK = [
  ['paddingM', 'padding', 'contains'],
  ['scale', 'scale', 'contains'],
  ['shadowPaddingM', 'padding', 'shadow'],
  ['shadowScale', 'scale', 'shadow'],
] as const;
const PURPOSE = /::(contains|shadow|bounding_sphere|bounding_box)$/;

const isMap = (value: unknown): value is Record<string, unknown> => value instanceof Object && !Array.isArray(value);

/** The parameters of the first robot_body_filter in a chain, wherever the chain stands. */
function findFilter(node: unknown): Record<string, unknown> | undefined {
  if (isMap(node) && FILTER_TYPE.test(String(node.type))) return isMap(node.params) ? node.params : {};
  return node instanceof Object ? Object.values(node).map(findFilter).find(Boolean) : undefined;
}

/** Keys may be written flat, with slashes, or nested. A table by selector stays whole. */
function flatten(node: Record<string, unknown>, prefix = ''): [string, unknown][] {
  return Object.entries(node).flatMap(([name, value]) => {
    const key = prefix + name.toLowerCase();
    return isMap(value) && !/per_link\/(padding|scale)$/.test(key) ? flatten(value, `${key}/`) : [[key, value]];
  });
}

const numberIn = (value: unknown): unknown =>
  typeof value === 'string' ? (parseDecimal(value.trim()) ?? value) : value;

function perLink(table: unknown, purpose: string): Record<string, unknown> {
  const entries = Object.entries(isMap(table) ? table : {});
  const general = entries.filter(([key]) => !PURPOSE.test(key));
  const special = entries.filter(([key]) => PURPOSE.exec(key)?.[1] === purpose);
  return Object.fromEntries(
    [...general, ...special].map(([key, value]) => [key.replace(PURPOSE, ''), numberIn(value)]),
  );
}

/** A key that the file leaves out takes that filter's default, so that the same shapes result. */
export function parseFilterYaml(text: string, fileName: string): FilterChoices {
  const found = findFilter(parseYaml(text, fileName));
  if (!found)
    throw new InputError(
      `${fileName}: has no filter of type robot_body_filter/RobotBodyFilterPointCloud2 or …LaserScan`,
    );
  const params = new Map(flatten(found).filter(([, value]) => value !== null && value !== ''));
  const [paddingM, scale] = [params.get(`${INFLATION}/padding`) ?? 0, params.get(`${INFLATION}/scale`) ?? 1];
  const given: Record<string, unknown> = {
    paddingM,
    scale,
    shadowPaddingM: paddingM,
    shadowScale: scale,
    maxShadowM: params.get(SETTING_KEYS.clipFarM) ?? 0,
  };
  for (const [name, key] of Object.entries(SETTING_KEYS)) if (params.has(key)) given[name] = params.get(key);
  if (/^(false|no|off|0)$/i.test(String(params.get('filter/do_clipping'))))
    Object.assign(given, { clipNearM: 0, clipFarM: 0 });
  const setup = selfFilterSetupSchema.safeParse({
    ...Object.fromEntries(
      Object.entries(SETUP_KEYS).flatMap(([name, key]) => (params.has(key) ? [[name, params.get(key)]] : [])),
    ),
    ...Object.fromEntries(
      PER_LINK.map(([name, quantity, purpose]) => [
        name,
        perLink(params.get(`${INFLATION}/per_link/${quantity}`), purpose),
      ]),
    ),
  });
  try {
    if (!setup.success) throw new Error(`${setup.error.issues[0].path.join(' of ')}: ${setup.error.issues[0].message}`);
    const values = resolveSettings(
      selfFilterSettings,
      Object.fromEntries(Object.entries(given).map(([name, value]) => [name, numberIn(value)])),
    );
    const settings = Object.fromEntries(
      Object.keys(SETTING_KEYS).map((name) => [name, values[name as keyof SelfFilterSettings]]),
    );
    return { setup: setup.data, settings: { ...settings, method: 'links' } };
  } catch (error) {
    throw new InputError(`${fileName}: ${(error as Error).message}`, { cause: error });
  }
}

export const readFilterYaml = async (path: string): Promise<FilterChoices> =>
  parseFilterYaml(await readTextFile(path), path);

/** The sensor's links cast no shadow, which that filter has to be told. */
export function formatFilterYaml(
  setup: SelfFilterSetup,
  settings: SelfFilterSettings,
  sensor: { isLaserScan: boolean; links: readonly string[] },
): string {
  const yaml = loadPackage('yaml') as typeof Yaml;
  const told = { ...setup, ignoredShadow: [...new Set([...(setup.ignoredShadow ?? []), ...sensor.links])] };
  const table = (wanted: string): object =>
    Object.fromEntries(
      PER_LINK.filter(([, quantity]) => quantity === wanted).flatMap(([name, , purpose]) =>
        Object.entries(setup[name] ?? {}).map(([selector, value]) => [`${selector}::${purpose}`, value]),
      ),
    );
  const params = {
    'filter/do_clipping': true,
    ...Object.fromEntries(
      Object.entries(SETTING_KEYS).map(([name, key]) => [key, settings[name as keyof SelfFilterSettings]]),
    ),
    [`${INFLATION}/per_link/padding`]: table('padding'),
    [`${INFLATION}/per_link/scale`]: table('scale'),
    ...Object.fromEntries(Object.entries(SETUP_KEYS).map(([name, key]) => [key, told[name as keyof SelfFilterSetup]])),
  };
  const [chain, type] = sensor.isLaserScan ? ['scan', 'LaserScan'] : ['cloud', 'PointCloud2'];
  const filter = { name: 'RobotBodyFilter', type: `robot_body_filter/RobotBodyFilter${type}`, params };
  const document = new yaml.Document({ [`${chain}_filter_chain`]: [filter] }, { version: '1.1' });
  // ROS 1 tells a whole number from a float.
  yaml.visit(document, { Scalar: (_, node) => void (typeof node.value === 'number' && (node.minFractionDigits = 1)) });
  return document.toString({ directives: false });
}
