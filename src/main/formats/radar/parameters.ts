import { InputError, messageOf } from '../../../shared/errors';
import { resolveSettings, type SettingValue } from '../../../shared/settings/declare';
import { radarSettings } from '../../../shared/settings/radar';
import { readTextFile } from '../text';
import { parseYaml } from '../yaml';

export interface RadarParameters {
  settings: Record<string, SettingValue>;
  /** Keys that are no setting, other than those that every ROS 2 node has. */
  ignored: string[];
}

type Mapping = Record<string, unknown>;

const NODE = /(^|\/)(marker_radar_lidar_calibrator(_node)?|calibrate_radar_lidar)$/;
const OF_EVERY_NODE = /^(use_sim_time|qos_overrides|start_type_description_service)/;

const isMapping = (value: unknown): value is Mapping =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A namespace may be written as one key or as nested ones. */
function nodesIn(value: unknown, path = ''): { name: string; parameters: Mapping }[] {
  if (!isMapping(value)) return [];
  return Object.entries(value).flatMap(([key, member]) => {
    if (key.toLowerCase() !== 'ros__parameters') return nodesIn(member, `${path}/${key}`);
    return isMapping(member) ? [{ name: path, parameters: member }] : [];
  });
}

const isKnown = (name: string): boolean => Object.hasOwn(radarSettings, name.toLowerCase());

/** Wildcards first, so that the calibrator's own section overrules them. A renamed node counts if it is the only one. */
function ownParameters(document: unknown, fileName: string): Mapping {
  const nodes = nodesIn(document);
  if (nodes.length === 0 && isMapping(document)) return document;
  const wild = nodes.filter(({ name }) => name.endsWith('*'));
  const named = nodes.filter(({ name }) => NODE.test(name));
  const likely = nodes.filter((node) => !wild.includes(node) && Object.keys(node.parameters).some(isKnown));
  const own = named.length > 0 ? named : likely;
  if (own.length > 1) {
    const names = own.map(({ name }) => name.replace(/^\/+/, '/')).join(', ');
    throw new InputError(`${fileName}: has parameters for several nodes (${names}); keep the calibrator's`);
  }
  return Object.fromEntries([...wild, ...own].flatMap(({ parameters }) => Object.entries(parameters)));
}

/** A ROS 2 parameter file of TIER IV's calibrator, as settings. */
export function parseRadarParameters(text: string, fileName: string): RadarParameters {
  const entries = Object.entries(ownParameters(parseYaml(text, fileName), fileName));
  const known = entries.filter(([name]) => isKnown(name)).map(([name, value]) => [name.toLowerCase(), value] as const);
  if (known.length === 0) throw new InputError(`${fileName}: holds no parameter of the radar calibration`);
  const given = Object.fromEntries(known);
  // Its documentation spells the message types with a space.
  if (typeof given.msg_type === 'string') given.msg_type = given.msg_type.trim().replace(' ', '_');
  try {
    const values: Record<string, SettingValue> = resolveSettings(radarSettings, given);
    return {
      settings: Object.fromEntries(known.map(([name]) => [name, values[name]])),
      ignored: entries.map(([name]) => name).filter((name) => !isKnown(name) && !OF_EVERY_NODE.test(name)),
    };
  } catch (error) {
    throw new InputError(`${fileName}: ${messageOf(error)}`);
  }
}

export const readRadarParameters = async (path: string): Promise<RadarParameters> =>
  parseRadarParameters(await readTextFile(path), path);
