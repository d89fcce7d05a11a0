import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../shared/errors';
import type { BundleProblem, Verification } from '../../../shared/export';
import { storedResultSchema, type StoredResult } from '../../../shared/project';
import { parseJson } from '../../formats/json';
import { decodeText } from '../../formats/text';
import { sha256, validate } from '../files';
import { BUNDLE, BUNDLE_FORMAT, manifestEntry, manifestSchema, type Manifest } from './manifest';
import { unpack, type Unpacked } from './unpack';

export interface Bundle {
  manifest: Manifest;
  /** Empty for an intact bundle. */
  problems: BundleProblem[];
  /** Those whose files are intact. */
  results: StoredResult[];
  text(path: string): string | undefined;
}

function readManifest(files: Unpacked, bundle: string): Manifest {
  const bytes = files.get(BUNDLE.manifest);
  if (bytes === undefined) throw new InputError(`${bundle}: is not a Boresight bundle: it has no ${BUNDLE.manifest}`);
  if (bytes === null) throw new InputError(`${bundle}: its ${BUNDLE.manifest} is damaged`);
  const name = `${bundle}: ${BUNDLE.manifest}`;
  const content = parseJson(decodeText(bytes, name), name);
  const version = (content as { formatVersion?: unknown } | null)?.formatVersion;
  if (typeof version === 'number' && version > BUNDLE_FORMAT) {
    throw new InputError(
      `${bundle} was made by a newer Boresight (bundle format ${version}; this one reads ${BUNDLE_FORMAT}). Update Boresight to open it.`,
    );
  }
  return validate(manifestSchema, content, name);
}

function fileProblems(files: Unpacked, manifest: Manifest): BundleProblem[] {
  const listed = new Set([BUNDLE.manifest, ...manifest.files.map(({ path }) => path)]);
  const hashes = new Map([...files].map(([path, bytes]) => [path, bytes && sha256(bytes)]));
  return [
    ...manifest.files.flatMap(({ path, sha256: hash }): BundleProblem[] =>
      hashes.get(path) === hash ? [] : [{ path, problem: files.has(path) ? 'changed' : 'missing' }],
    ),
    ...[...files.keys()].flatMap((path): BundleProblem[] => (listed.has(path) ? [] : [{ path, problem: 'unlisted' }])),
  ];
}

/** No hash covers the manifest, so what it says of the results is held against their own files. */
function agrees({ results: entries, simulated }: Manifest, results: readonly StoredResult[]): boolean {
  const matches = (entry: Manifest['results'][number], result?: StoredResult): boolean =>
    result !== undefined && isDeepStrictEqual(entry, { ...entry, ...manifestEntry({ result }), stale: entry.stale });
  return (
    entries.length === results.length &&
    simulated === results.some((result) => result.simulated) &&
    entries.every((entry) =>
      matches(
        entry,
        results.find(({ calibration }) => calibration === entry.calibration),
      ),
    )
  );
}

export async function readBundle(path: string): Promise<Bundle> {
  const files = await unpack(path);
  const manifest = readManifest(files, path);
  const problems = fileProblems(files, manifest);
  const faulty = new Set(problems.map((each) => each.path));
  const text = (name: string): string | undefined => (faulty.has(name) ? undefined : files.get(name)?.toString('utf8'));
  const results = [...files.keys()].flatMap((name) => {
    const json = /^results\/[^/]+\.json$/.test(name) ? text(name) : undefined;
    return json === undefined
      ? []
      : validate(storedResultSchema, parseJson(json, `${path}: ${name}`), `${path}: ${name}`);
  });
  if (problems.length === 0 && !agrees(manifest, results)) problems.push({ path: BUNDLE.manifest, problem: 'changed' });
  return { manifest, problems, results, text };
}

export function verificationOf(path: string, { manifest, problems }: Bundle): Verification {
  const { formatVersion, robot, appVersion, createdAt, simulated, results, files } = manifest;
  return {
    verdict: problems.length ? 'failed' : 'good',
    bundle: path,
    formatVersion,
    robot: robot.name,
    appVersion,
    createdAt,
    simulated,
    results: results.map(({ calibration, id, verdict, simulated, stale }) => ({
      calibration,
      id,
      verdict,
      simulated,
      stale,
    })),
    files: files.length,
    problems,
  };
}
