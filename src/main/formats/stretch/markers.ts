import { InputError } from '../../../shared/errors';
import { dictionaryNamed, targetProblem, type NamedMarker } from '../../../shared/target';
import { parseDecimal, quoted } from '../text';
import { parseYaml } from '../yaml';

const SECTION = 'aruco_marker_info';
/** Stretch 2 and 3 name no dictionary. */
const USUAL_DICTIONARY = 'DICT_6X6_250';

const entriesOf = (value: unknown): [string, unknown][] =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).map(([key, item]) => [key.trim().toLowerCase(), item])
    : [];

/** ROS 2 keeps it under a node's name and `ros__parameters`, ROS 1 at the top. */
function sectionOf(value: unknown, depth = 0): unknown {
  if (depth > 4) return undefined;
  return entriesOf(value)
    .map(([key, item]) => (key === SECTION ? item : sectionOf(item, depth + 1)))
    .find(Boolean);
}

function markerOf(id: string, entry: unknown): NamedMarker | string {
  const fields = new Map(entriesOf(entry).map(([key, item]) => [key, String(item ?? '').trim()]));
  const lengthMm = parseDecimal(fields.get('length_mm') ?? '');
  const dictionary = dictionaryNamed(fields.get('tag_dictionary') || USUAL_DICTIONARY);
  if (!/^\d+$/.test(id)) return 'its id is not a whole number';
  if (lengthMm === undefined || !Number.isFinite(lengthMm)) return 'length_mm is missing or not a number';
  if (!dictionary) return `the dictionary ${quoted(fields.get('tag_dictionary') ?? '')} is not known`;
  const target = { kind: 'aruco', id: Number(id), sizeM: lengthMm / 1000, dictionary } as const;
  const link = fields.get('link')?.replace(/^none$/i, '') || undefined;
  return targetProblem(target) ?? { name: fields.get('name') || `marker_${id}`, link, target };
}

/** The markers of a stretch_marker_dict.yaml. Its `default` entry names no marker, and is left out. */
export function parseMarkerDict(text: string, fileName: string): NamedMarker[] {
  const entries = entriesOf(sectionOf(parseYaml(text, fileName))).filter(([id]) => id !== 'default');
  if (entries.length === 0) throw new InputError(`${fileName}: lists no markers under ${SECTION}`);
  return entries.map(([id, entry]) => {
    const marker = markerOf(id, entry);
    if (typeof marker === 'string') throw new InputError(`${fileName}: marker ${quoted(id)}: ${marker}`);
    return marker;
  });
}
