import { titleOf } from '../../../shared/calibrations';
import type { CrossCheck } from '../../../shared/export';
import { APP_VERSION } from '../version';
import { Markup, markup, utcText } from './html';
import { badges, resultSection, type ReportedResult } from './section';
import { STYLE } from './style';

export interface ReportContent {
  robotName: string;
  createdAt: string;
  results: readonly ReportedResult[];
  files: readonly { path: string; where: string }[];
  checks: readonly CrossCheck[];
  notes: readonly string[];
}

/** Files that share their purpose share a line. */
export function filesByPurpose({ files }: ReportContent): [where: string, paths: string[]][] {
  const groups = new Map<string, string[]>();
  for (const { path, where } of files) groups.set(where, [...(groups.get(where) ?? []), path]);
  return [...groups];
}

function summary({ results }: ReportContent): Markup {
  const rows = results.map(
    (each) =>
      markup`<tr><th><a href="#${each.result.calibration}">${titleOf(each.result.calibration)}</a></th><td>${badges(each)}</td><td>${each.result.id}</td><td>${utcText(each.result.createdAt)}</td></tr>\n`,
  );
  return markup`<table><thead><tr><th>Calibration</th><th>Verdict</th><th>Result</th><th>Solved</th></tr></thead>${rows}</table>`;
}

function filesSection(content: ReportContent): Markup {
  const checked = new Map(content.checks.map((check) => [check.path, check]));
  const readBack = (path: string): Markup | undefined => {
    const check = checked.get(path);
    const decimals = check && Math.min(12, Math.floor(-Math.log10(2 * check.largestDifference)));
    return check && markup`<span class="small aside">✓ agrees to ${decimals} decimals</span>`;
  };
  const rows = filesByPurpose(content).map(
    ([where, paths]) =>
      markup`<tr><th>${paths.map((path) => markup`<p><code>${path}</code> ${readBack(path)}</p>`)}</th><td>${where}</td></tr>\n`,
  );
  return markup`<section><h2>Files in the bundle</h2>
<p class="small">Before the bundle was written, each file with a tick was read back and compared with the results above. The others were not.</p>
<table class="files"><thead><tr><th>File</th><th>Where it goes</th></tr></thead>${rows}</table></section>`;
}

/** One page with no script and nothing to fetch. */
export function formatReport(content: ReportContent): string {
  const { robotName, createdAt, results } = content;
  const said = results.flatMap(({ result }) => result.findings.map(({ message, advice }) => `${message} ${advice}`));
  const notes = content.notes.filter((note) => !said.includes(note));
  const simulated = results.some(({ result }) => result.simulated);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${robotName}: calibration report</title>
<style>${new Markup(STYLE)}</style>
</head>
<body><main>
<header><p class="small">Calibration report · ${utcText(createdAt)} · Boresight ${APP_VERSION}</p><h1>${robotName}</h1></header>
${simulated && markup`<p class="finding warning"><b>Simulated.</b> Results marked so come from simulated data. Do not put them on a real robot.</p>`}
${results.map(({ stale }) => stale && markup`<p class="finding warning"><b>Stale.</b> ${stale}</p>`)}
${summary(content)}
<p class="small"><b>Good</b>: nothing in the data speaks against the result. <b>Weak</b>: usable with the stated reservations. Sigma is one standard deviation, along and about the parent frame's axes.</p>
${notes.length > 0 && markup`<ul>${notes.map((note) => markup`<li>${note}</li>`)}</ul>`}
${results.map(resultSection)}
${filesSection(content)}
</main></body>
</html>
`.text;
}
