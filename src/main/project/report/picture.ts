import type { PictureLayer } from '../../../shared/review';
import { Chart, type Range } from './chart';
import { colourOf, legend, markup, type Markup } from './html';
import type { View } from './views';

const HEIGHTS = { least: 130, most: 190 };

const lengthOf = ([low, high]: Range): number => Math.abs(high - low);

function widened([low, high]: Range, length: number): Range {
  const half = (Math.sign(high - low) * length) / 2;
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

function chartFor(view: View): Chart {
  if (!view.isTrueToScale) return new Chart(view, HEIGHTS.least);
  const [width, height] = [lengthOf(view.x), lengthOf(view.y)];
  const inner = Math.round(Math.min(HEIGHTS.most, Math.max(HEIGHTS.least, (Chart.innerWidth * height) / width)));
  const unitsPerDot = Math.max(width / Chart.innerWidth, height / inner);
  const [x, y] = [widened(view.x, unitsPerDot * Chart.innerWidth), widened(view.y, unitsPerDot * inner)];
  return new Chart({ ...view, x, y }, inner);
}

function outline(chart: Chart, xy: Float32Array, series: number): Markup {
  const corners = Array.from(
    { length: xy.length >> 1 },
    (_, at) => `${chart.x(xy[2 * at])},${chart.y(xy[2 * at + 1])}`,
  );
  return markup`<polygon class="line" stroke="${colourOf(series)}" points="${corners.join(' ')}"/>`;
}

export function pictureFigure(view: View): Markup {
  const chart = chartFor(view);
  const labels = [...new Set([...view.before, ...view.after].map(({ label }) => label))];
  const draw = ({ label, kind, xy }: PictureLayer): Markup =>
    kind === 'points' ? chart.dots(xy, labels.indexOf(label)) : outline(chart, xy, labels.indexOf(label));
  const panel = (word: string, layers: readonly PictureLayer[]): Markup | false =>
    layers.length > 0 &&
    markup`<div><p class="moment">${word}</p>${chart.around(`${view.title}: ${word.toLowerCase()}`, layers.map(draw))}</div>`;
  return markup`<figure><figcaption>${view.title}</figcaption><div class="pair">${panel('Before', view.before)}${panel('After', view.after)}</div>${legend(labels)}</figure>`;
}
