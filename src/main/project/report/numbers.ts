import { quantity } from '../../../shared/kinematic-review';
import type { StoredResult } from '../../../shared/project';
import { groupOf, quantitiesOf, sigmaText, signed } from '../../../shared/quantities';
import type { Metrics, Transform } from '../../../shared/result';
import { DEGREE } from '../../../shared/vector';
import { markup, type Markup } from './html';

const minus = (text: string): string => text.replace(/^-/, '−');

export function transformTable(transform: Transform): Markup {
  const axes = quantitiesOf({ transforms: [transform] });
  const exact = (values: number[]): string => values.map((value) => Number(value.toFixed(7))).join(' ');
  return markup`<div class="whole"><table class="pose"><caption>${groupOf(transform)}</caption>
<thead><tr><td></td>${axes.map(({ name }) => markup`<th class="number">${name}</th>`)}</tr></thead>
<tr><th>Value</th>${axes.map(({ value, unit }) => markup`<td class="number"><b>${minus(quantity(value, unit))}</b></td>`)}</tr>
<tr><th>1 sigma</th>${axes.map((axis) => markup`<td class="number ${axis.sigma === null && 'doubt'}">${sigmaText(axis)}</td>`)}</tr>
</table><p class="small"><code>xyz="${exact(transform.xyz)}" rpy="${exact(transform.rpy)}"</code></p></div>`;
}

export function parameterTable({ parameters = [] }: StoredResult): Markup | false {
  const rows = parameters.map(({ name, unit, initial, value, sigma, status }) => {
    const cells = [quantity(initial, unit), quantity(value, unit), signed(value - initial, unit)].map(minus);
    const spread = status === 'determined' ? (sigma === null ? '' : sigmaText({ sigma, unit })) : STATUS_WORDS[status];
    return markup`<tr><th>${name}</th>${cells.map((cell) => markup`<td class="number">${cell}</td>`)}<td class="number ${status !== 'determined' && 'doubt'}">${spread}</td></tr>\n`;
  });
  const heads = ['Before', 'After', 'Change', '1 sigma'].map((head) => markup`<th class="number">${head}</th>`);
  return rows.length > 0 && markup`<table><thead><tr><th>Parameter</th>${heads}</tr></thead>${rows}</table>`;
}

const STATUS_WORDS = { held: 'not determined', tied: 'tied to another' };

/** By the end of a metric's name: the factor to what is shown, and its unit. */
const UNITS: Record<string, [number, string]> = {
  M: [1000, ' mm'],
  M2: [1, ' m²'],
  Deg: [1, '°'],
  Rad: [1 / DEGREE, '°'],
  Px: [1, ' px'],
  S: [1, ' s'],
  Ms: [1, ' ms'],
};
const MOST_METRICS = 36;

function metricOf(key: string, value: number, of = ''): [string, string] {
  const suffix = /(?<=[a-z])(M2?|Deg|Rad|Px|S|Ms)$/.exec(key)?.[0] ?? '';
  const [factor, unit] = UNITS[suffix] ?? [1, ''];
  const words = key
    .slice(0, key.length - suffix.length)
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\brms\b/, 'RMS');
  const shown = Number.isInteger(value * factor) ? value * factor : Number((value * factor).toPrecision(3));
  return [`${words.charAt(0).toUpperCase()}${words.slice(1)}${of && `, ${of}`}`, `${minus(String(shown))}${unit}`];
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Plain numbers, and maps of them. `metrics.units` says whether a sensor's entry in a map is in metres or pixels. */
export function metricList(metrics: Metrics): Markup | false {
  const units = isRecord(metrics.units) ? metrics.units : {};
  const suffixOf = (name: string): string => (units[name] === 'm' ? 'M' : units[name] === 'px' ? 'Px' : '');
  const facts = Object.entries(metrics).flatMap(([key, value]) => {
    if (typeof value === 'number') return [metricOf(key, value)];
    return Object.entries(isRecord(value) ? value : {}).flatMap(([name, item]) =>
      typeof item === 'number' ? [metricOf(key + suffixOf(name), item, name)] : [],
    );
  });
  const items = facts.slice(0, MOST_METRICS).map(([name, text]) => markup`<div><dt>${name}</dt><dd>${text}</dd></div>`);
  return items.length > 0 && markup`<dl class="metrics">${items}</dl>`;
}
