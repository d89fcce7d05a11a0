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
  const hasBefore = parameters.some(({ initial, value }) => initial !== value);
  const spreads = parameters.map(({ unit, sigma, status }) =>
    status === 'determined' ? sigmaText({ sigma: sigma ?? 0, unit, group: '' }) : STATUS_WORDS[status],
  );
  const hasSigma = spreads.some(Boolean);
  const rows = parameters.map(({ name, unit, initial, value, status }, at) => {
    const cells = hasBefore
      ? [quantity(initial, unit), quantity(value, unit), signed(value - initial, unit)]
      : [quantity(value, unit)];
    const spread = hasSigma && markup`<td class="number ${status !== 'determined' && 'doubt'}">${spreads[at]}</td>`;
    return markup`<tr><th>${name}</th>${cells.map((cell) => markup`<td class="number">${minus(cell)}</td>`)}${spread}</tr>\n`;
  });
  const heads = [...(hasBefore ? ['Before', 'After', 'Change'] : ['Value']), ...(hasSigma ? ['1 sigma'] : [])].map(
    (head) => markup`<th class="number">${head}</th>`,
  );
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
  Share: [100, ' %'],
};

const SHARES = ['coverage', 'overlap'];

const suffixOf = (key: string): string => /(?<=[a-z])(M2?|Deg|Rad|Px|S|Ms|Share)$/.exec(key)?.[0] ?? '';

function labelOf(key: string): string {
  const words = key
    .slice(0, key.length - suffixOf(key).length)
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\brms\b/, 'RMS');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function metricText(value: number, suffix: string): string {
  const [factor, unit] = UNITS[suffix] ?? [1, ''];
  const shown = Number.isInteger(value * factor) ? value * factor : Number((value * factor).toPrecision(3));
  return minus(String(shown)) + unit;
}

const entriesOf = (value: unknown): [string, unknown][] =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.entries(value) : [];

/** The metrics that are plain numbers. */
export function metricList(metrics: Metrics): Markup | false {
  const items = Object.entries(metrics).flatMap(([key, value]) =>
    typeof value === 'number'
      ? markup`<div><dt>${labelOf(key)}</dt><dd>${metricText(value, SHARES.includes(key) ? 'Share' : suffixOf(key))}</dd></div>`
      : [],
  );
  return items.length > 0 && markup`<dl class="metrics">${items}</dl>`;
}

/** Those that are maps of numbers with a known unit: by their name's end, or for an RMS by sensor, in `metrics.units`. */
export function metricTable(metrics: Metrics): Markup | false {
  const sensorUnits = new Map(entriesOf(metrics.units).map(([sensor, unit]) => [sensor, unit === 'm' ? 'M' : 'Px']));
  const columns = Object.entries(metrics).flatMap(([key, value]) => {
    const cells = entriesOf(value).flatMap(([name, item]): [string, string][] => {
      const suffix = suffixOf(key) || (/rms/i.test(key) ? sensorUnits.get(name) : undefined);
      return typeof item === 'number' && suffix ? [[name, metricText(item, suffix)]] : [];
    });
    return cells.length ? [{ key, cells: new Map(cells) }] : [];
  });
  const rows = [...new Set(columns.flatMap(({ cells }) => [...cells.keys()]))].map(
    (name) =>
      markup`<tr><th>${name}</th>${columns.map(({ cells }) => markup`<td class="number">${cells.get(name)}</td>`)}</tr>\n`,
  );
  const heads = columns.map(({ key }) => markup`<th class="number">${labelOf(key)}</th>`);
  return rows.length > 0 && markup`<table><thead><tr><td></td>${heads}</tr></thead>${rows}</table>`;
}
