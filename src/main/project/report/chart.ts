import { colourOf, markup, type Markup } from './html';

export type Range = readonly [low: number, high: number];

const MARGIN = { left: 44, right: 10, top: 8, bottom: 34 };
const WIDTH = 340;

/** Ignores what is not finite, and is never empty. */
export function rangeOf(values: Iterable<number | null>): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value !== null && Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  return high - low > 1e-9 * Math.abs(high) ? [low, high] : [low - 0.5, high + 0.5];
}

function ticksIn([from, to]: Range): number[] {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const rough = (high - low) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(10)));
}

/** A pair of labelled axes in SVG, and where values fall on them. */
export class Chart {
  static readonly innerWidth = WIDTH - MARGIN.left - MARGIN.right;

  constructor(
    private readonly axes: { x: Range; y: Range; xLabel: string; yLabel: string },
    private readonly innerHeight: number,
  ) {}

  x(value: number): number {
    const [low, high] = this.axes.x;
    return rounded(MARGIN.left + ((value - low) / (high - low)) * Chart.innerWidth);
  }

  y(value: number): number {
    const [low, high] = this.axes.y;
    return rounded(MARGIN.top + ((high - value) / (high - low)) * this.innerHeight);
  }

  /** Those outside the axes are left out, and those that would print as one are one. */
  dots(xy: ArrayLike<number>, series: number): Markup {
    const spots = new Set<string>();
    for (let at = 0; at < xy.length; at += 2) {
      const [x, y] = [this.x(xy[at]), this.y(xy[at + 1])];
      const inside =
        x >= MARGIN.left && x <= WIDTH - MARGIN.right && y >= MARGIN.top && y <= MARGIN.top + this.innerHeight;
      if (inside) spots.add(`M${Math.round(2 * x)} ${Math.round(2 * y)}h0`);
    }
    const size = spots.size > 400 ? 2.4 : spots.size > 60 ? 5 : 9;
    return markup`<path class="dots" transform="scale(.5)" stroke="${colourOf(series)}" stroke-width="${size}" d="${[...spots].join('')}"/>`;
  }

  around(label: string, content: readonly Markup[]): Markup {
    const { x, y, xLabel, yLabel } = this.axes;
    const [right, bottom] = [WIDTH - MARGIN.right, MARGIN.top + this.innerHeight];
    const text = (value: number): string => String(value).replace('-', '−');
    return markup`<svg viewBox="0 0 ${WIDTH} ${bottom + MARGIN.bottom}" role="img" aria-label="${label}">
${ticksIn(x).map((tick) => markup`<path class="grid" d="M${this.x(tick)} ${MARGIN.top}V${bottom}"/><text x="${this.x(tick)}" y="${bottom + 13}">${text(tick)}</text>`)}
${ticksIn(y).map((tick) => markup`<path class="grid" d="M${MARGIN.left} ${this.y(tick)}H${right}"/><text class="end" x="${MARGIN.left - 5}" y="${this.y(tick) + 3}">${text(tick)}</text>`)}
<rect class="frame" x="${MARGIN.left}" y="${MARGIN.top}" width="${Chart.innerWidth}" height="${this.innerHeight}"/>
<text x="${(MARGIN.left + right) / 2}" y="${bottom + 28}">${xLabel}</text>
<text transform="translate(9 ${(MARGIN.top + bottom) / 2}) rotate(-90)">${yLabel === '°' ? 'degrees' : yLabel}</text>
${content}</svg>`;
  }
}

const rounded = (position: number): number => Math.round(10 * position) / 10;
