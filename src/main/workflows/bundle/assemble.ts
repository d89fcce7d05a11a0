// The part of an export that takes time, and so runs as a task on a project that it only reads.
import type { ExportPreview } from '../../../shared/export';
import type { Review } from '../../../shared/review';
import { BUNDLE } from '../../project/bundle/manifest';
import { zipBundle } from '../../project/bundle/write';
import { Project } from '../../project/project';
import { formatNote } from '../../project/report/note';
import { formatReport, type ReportContent } from '../../project/report/report';
import { encodeReview } from '../../project/review-file';
import type { ExportFile } from '../exporters/exporter';
import { gather, type Gathered } from './gather';

export interface AssembleInput {
  folder: string;
  /** Only the files for this folder, updated from those that are there. */
  fleetFolder?: string;
  zip?: boolean;
}

export interface Assembled extends ExportPreview {
  zip?: Uint8Array;
  report?: string;
}

/** Enough to draw, and about half a megabyte. */
const BUNDLED_POINTS = 30_000;

function thinned(review: Review): Review {
  const total = review.clouds.reduce((points, { xyz }) => points + xyz.length / 3, 0);
  // An odd step does not fall in with the number of rings.
  const step = Math.ceil(total / BUNDLED_POINTS) | 1;
  const isKept = (_: number, point: number): boolean => point % step === 0;
  const clouds = review.clouds.map(({ xyz, residualM, inlier, ...rest }) => ({
    ...rest,
    xyz: xyz.filter((value, at) => isKept(value, Math.floor(at / 3))),
    residualM: residualM?.filter(isKept),
    inlier: inlier?.filter(isKept),
  }));
  return { ...review, clouds };
}

/** What lets another project show these results and export them again. */
function recordsOf({ results }: ReportContent, nominalUrdf?: string): ExportFile[] {
  const reviews = results.flatMap(({ result, review }) =>
    review ? [{ path: BUNDLE.review(result.calibration), text: encodeReview(thinned(review)) }] : [],
  );
  const nominal = nominalUrdf === undefined ? [] : [{ path: BUNDLE.nominalUrdf, text: nominalUrdf }];
  return [
    ...reviews.map((file) => ({ ...file, where: 'For import: what Boresight draws of the result.' })),
    ...nominal.map((file) => ({ ...file, where: 'For import and comparison: the description before calibration.' })),
  ];
}

async function pack(project: Project, gathered: Gathered): Promise<Pick<Assembled, 'zip' | 'report'>> {
  const results = await Promise.all(
    gathered.results.map(async (each) => ({ ...each, review: await project.readReview(each.result.id) })),
  );
  const content = { ...gathered, results, robotName: project.state().robotName, createdAt: new Date().toISOString() };
  const files = [...gathered.files, ...recordsOf(content, gathered.nominalUrdf)];
  const report = formatReport(content);
  const written = [
    {
      path: BUNDLE.note,
      text: formatNote({ ...content, files, notes: [...gathered.reservations, ...gathered.notes] }),
    },
    { path: BUNDLE.report, text: report },
  ];
  return { report, zip: zipBundle({ ...content, files: [...written, ...files] }) };
}

export async function assemble({ folder, fleetFolder, zip }: AssembleInput): Promise<Assembled> {
  const project = await Project.open(folder, { readOnly: true });
  const gathered = await gather(project, fleetFolder);
  const { files, results, checks, reservations, notes } = gathered;
  return {
    files: files.map(({ path, text, where }) => ({ path, text, where })),
    fleet: files.some(({ fleet }) => fleet),
    stale: results.flatMap(({ stale }) => stale ?? []),
    simulated: results.some(({ result }) => result.simulated),
    checks,
    notes: [...reservations, ...notes],
    ...(zip && results.length > 0 && (await pack(project, gathered))),
  };
}
