import { titleOf } from '../../../shared/calibrations';
import { BUNDLE, marksOf } from '../bundle/manifest';
import { APP_VERSION } from '../version';
import { utcText } from './html';
import { filesByPurpose, type ReportContent } from './report';

const COLUMNS = 96;

/** A name with a line break in it cannot pass for a line of ours. */
function wrapped(text: string, lead = '', indent = ' '.repeat(lead.length)): string {
  const lines = text.replace(/\p{Cc}/gu, ' ').match(new RegExp(`\\S.{0,${COLUMNS - lead.length}}(?= |$)|\\S+`, 'gu'));
  return lead + (lines ?? []).join(`\n${indent}`);
}

/** The bundle's note on where each file goes, in plain text. */
export function formatNote(content: ReportContent): string {
  const { robotName, createdAt, results, notes } = content;
  const remarks = [...results.flatMap(({ stale }) => (stale ? `Stale: ${stale}` : [])), ...notes];
  const lines = [
    wrapped(`Calibration of ${robotName}`),
    `Exported ${utcText(createdAt)} by Boresight ${APP_VERSION}.`,
    '',
    `${BUNDLE.report} has the numbers, their sigma and the pictures. "boresight verify" on this bundle, zipped`,
    'or unpacked, tells whether every file is still as it was exported.',
    '',
    'RESULTS',
    ...results.map(
      ({ result, stale }) =>
        `  ${titleOf(result.calibration)} (${result.id}): ${marksOf({ ...result, stale }).join(', ')}`,
    ),
    ...(remarks.length ? ['', 'BEFORE YOU USE THEM', ...remarks.map((remark) => wrapped(remark, '  - '))] : []),
    '',
    'WHERE EACH FILE GOES',
    ...filesByPurpose(content).flatMap(([where, paths]) => [
      ...paths.map((path) => `  ${path}`),
      wrapped(where, '      '),
      '',
    ]),
  ];
  return lines.join('\n');
}
