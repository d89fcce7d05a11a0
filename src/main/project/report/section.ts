import { CALIBRATIONS, titleOf, type CalibrationName } from '../../../shared/calibrations';
import type { StoredResult } from '../../../shared/project';
import type { Review } from '../../../shared/review';
import type { Declarations } from '../../../shared/settings/declare';
import { manifestEntry, marksOf, type BundledResult } from '../bundle/manifest';
import { markup, utcText, type Markup } from './html';
import { metricList, metricTable, parameterTable, transformTable } from './numbers';
import { pictureFigure } from './picture';
import { plotFigure } from './plot';
import { viewsOf } from './views';

export interface ReportedResult extends BundledResult {
  review?: Review;
}

/** Each has a sign as well as a colour, for a printer that has none. */
const SIGNS: Record<string, string> = { good: '✓', weak: '!', stale: '!', simulated: '≈' };
const SEVERITIES = { note: 'Note', warning: 'Warning', error: 'Error' };

export const badges = ({ result, stale }: BundledResult): Markup[] =>
  marksOf({ ...result, stale }).map((mark) => markup`<span class="badge ${mark}">${SIGNS[mark]} ${mark}</span> `);

/** Sensors that share a topic name it once. */
function sensorsText({ sensors }: StoredResult): string {
  return [...new Set(sensors.map(({ topic }) => topic))]
    .map((topic) => {
      const frames = sensors.flatMap((each) => (each.topic === topic ? each.frame : [])).join(', ');
      return topic ? `${topic} (${frames})` : frames;
    })
    .join(', ');
}

function provenanceOf(result: StoredResult): Markup {
  const { appVersion, settings, importedFrom } = result.provenance;
  const { captures, restsOn } = manifestEntry({ result });
  const declared: Declarations = CALIBRATIONS[result.calibration as CalibrationName].settings;
  const changed = Object.entries(settings).filter(([name, value]) => declared[name]?.default !== value);
  const facts = [
    ['Result', `${result.id}, solved ${utcText(result.createdAt)} by Boresight ${appVersion}`],
    ['Imported', importedFrom && `from a bundle of ${importedFrom.robot}, where it is ${importedFrom.id}`],
    ['Sensors', sensorsText(result)],
    ['Captures', captures.map(({ id, sha256 }) => `${id} (SHA-256 ${sha256.slice(0, 12)}…)`).join(', ')],
    [
      'Rests on',
      Object.entries(restsOn)
        .flatMap(([name, id]) => (id ? `${titleOf(name)} ${id}` : []))
        .join(', '),
    ],
    ['Settings', changed.map(([name, value]) => `${name} = ${value}`).join(', ') || 'the defaults'],
  ];
  return markup`<dl class="facts small">${facts.map(([name, text]) => !!text && markup`<dt>${name}</dt><dd>${text}</dd>`)}</dl>`;
}

export function resultSection(reported: ReportedResult): Markup {
  const { result, stale, review } = reported;
  const findings = result.findings.map(
    ({ severity, message, advice }) =>
      markup`<p class="finding ${severity}"><b>${SEVERITIES[severity]}.</b> ${message} <span class="advice">${advice}</span></p>`,
  );
  return markup`<section id="${result.calibration}">
<h2>${titleOf(result.calibration)} ${badges(reported)}</h2>
${stale && markup`<p class="finding warning"><b>Stale.</b> ${stale}</p>`}
${findings}
${result.transforms.map(transformTable)}
${metricList(result.metrics)}
${metricTable(result.metrics)}
${review && viewsOf(review).map(pictureFigure)}
<div class="plots">${review?.plots.map(plotFigure)}</div>
${parameterTable(result)}
${provenanceOf(result)}
</section>
`;
}
