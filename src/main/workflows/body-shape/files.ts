import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { modelOf, type BodyModel } from '../../../shared/body-shape/model';
import { datasetSchema } from '../../../shared/body-shape/sweep';
import type { Outcome } from '../../../shared/result';
import { fitSettings, type BodyShapeSettings, type StopZoneSettings } from '../../../shared/settings/body-shape';
import { formatModelFile, parseModelFile } from '../../formats/body-shape/model-file';
import { formatCollisionMonitor, formatFootprint, nav2Polygon } from '../../formats/body-shape/nav2';
import { readTextFile } from '../../formats/text';
import { touching, writeAtomically } from '../../project/files';

export const readModelFile = async (path: string): Promise<BodyModel> => parseModelFile(await readTextFile(path), path);

export function modelText(
  model: BodyModel,
  result: Outcome & { createdAt?: string },
  settings: BodyShapeSettings,
  robotId?: string,
): string {
  const timestampS = (result.createdAt ? Date.parse(result.createdAt) : Date.now()) / 1000;
  const constants = Object.fromEntries(Object.entries(settings).filter(([name]) => name in fitSettings));
  return formatModelFile(
    model,
    { robotId, timestampS, ...datasetSchema.safeParse(result.metrics.dataset).data },
    constants,
  );
}

/** Each with the corners that it holds, in order. */
export function nav2Files(
  model: BodyModel,
  settings: StopZoneSettings,
): { name: string; text: string; numbers: number[] }[] {
  const [footprints, stops] = [0, settings.marginM + settings.stopZoneM].map((marginM) =>
    [false, true].map((retracted) => nav2Polygon(model, retracted, marginM)),
  );
  return [
    ...['footprint.yaml', 'footprint_retracted.yaml'].map((name, i) => ({
      name,
      text: formatFootprint(footprints[i], settings),
      numbers: [footprints[i], footprints[i]].flat(2),
    })),
    { name: 'collision_monitor.yaml', text: formatCollisionMonitor(stops[0], stops[1]), numbers: stops.flat(2) },
  ];
}

/** Returns the paths. A result that failed has no model, and nothing is written. */
export async function writeBodyFiles(
  result: Outcome,
  settings: BodyShapeSettings,
  { out, nav2 }: { out?: string; nav2?: string },
): Promise<string[]> {
  const model = modelOf(result);
  if (!model) return [];
  const files = [
    ...(out === undefined ? [] : [{ path: out, text: modelText(model, result, settings) }]),
    ...(nav2 === undefined
      ? []
      : nav2Files(model, settings).map(({ name, text }) => ({ path: join(nav2, name), text }))),
  ];
  for (const { path, text } of files) {
    await touching('write', path, () => mkdir(dirname(path), { recursive: true }));
    await writeAtomically(path, text);
  }
  return files.map(({ path }) => path);
}
