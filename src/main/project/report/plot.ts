import type { Plot } from '../../../shared/review';
import { Chart, rangeOf } from './chart';
import { colourOf, legend, markup, type Markup } from './html';

const HEIGHT = 120;

type Series = Plot['series'][number];

const pointsOf = (
  x: readonly number[],
  { y, spread }: Series,
): { x: number; y: number; spread: number; joins: boolean }[] =>
  y.flatMap((value, at) =>
    value === null || !Number.isFinite(value)
      ? []
      : [{ x: x[at], y: value, spread: spread?.[at] || 0, joins: Number.isFinite(y[at - 1]) }],
  );

function line(chart: Chart, { x }: Plot, series: Series, index: number): Markup {
  const points = pointsOf(x, series);
  const edge = (side: number): string[] =>
    points.map(({ x, y, spread }) => `${chart.x(x)},${chart.y(y + side * spread)}`);
  const path = points.map(({ x, y, joins }) => `${joins ? 'L' : 'M'}${chart.x(x)} ${chart.y(y)}h0`).join('');
  const band =
    series.spread &&
    markup`<polygon fill="${colourOf(index)}" opacity=".15" points="${[...edge(1), ...edge(-1).reverse()].join(' ')}"/>`;
  // Dashes tell the lines apart on a printer without colour.
  return markup`${band}<path class="line" stroke="${colourOf(index)}" stroke-dasharray="${index % 2 && points.length < 60 ? '5 3' : 'none'}" d="${path}"/>`;
}

function bars(chart: Chart, plot: Plot, series: Series, index: number): Markup {
  const slot = Math.min(24, (0.85 * Chart.innerWidth) / plot.x.length);
  const width = slot / plot.series.length;
  const path = pointsOf(plot.x, series).map(
    ({ x, y }) => `M${(chart.x(x) - slot / 2 + (index + 0.5) * width).toFixed(1)} ${chart.y(0)}V${chart.y(y)}`,
  );
  return markup`<path stroke="${colourOf(index)}" stroke-width="${width.toFixed(2)}" d="${path.join('')}"/>`;
}

export function plotFigure(plot: Plot): Markup {
  const { title, kind, xLabel, yLabel, x, series } = plot;
  const margin = kind === 'bars' ? (x.length > 1 ? Math.abs(x[1] - x[0]) : 1) / 2 : 0;
  const [left, right] = rangeOf(x);
  const extremes = series.flatMap((each) => pointsOf(x, each).flatMap(({ y, spread }) => [y - spread, y + spread]));
  const [low, high] = rangeOf([0, ...extremes]);
  const chart = new Chart({ x: [left - margin, right + margin], y: [1.08 * low, 1.08 * high], xLabel, yLabel }, HEIGHT);
  const drawn = series.map((each, index) => (kind === 'bars' ? bars : line)(chart, plot, each, index));
  return markup`<figure><figcaption>${title}</figcaption>${chart.around(`${title}: ${yLabel} against ${xLabel}`, drawn)}${
    series.length > 1 && legend(series.map(({ label }) => label))
  }</figure>`;
}
