import { InputError } from '../../shared/errors';
import { PAPER_NAMES, PAPERS, type Paper } from '../../shared/paper';
import { describeTarget, targetProblem, targetSize, type Target } from '../../shared/target';
import { patternOf, type Pattern } from '../vision/pattern';

const POINTS_PER_MM = 72 / 25.4;
/** White all round, which the detectors need and a printer cannot reach anyway. */
const MARGIN_MM = 14;
const RULER_MM = 100;

export interface Print {
  pdf: Uint8Array;
  paper: Paper;
}

/** Squares as x, y and side, in millimetres from the pattern's top left. */
function inkOf({ columns, rows, squareM, isBlack, markers, markerM }: Pattern): number[][] {
  const [square, marker] = [1000 * squareM, 1000 * markerM];
  return Array.from({ length: columns * rows }, (_, at) => {
    const [column, row, cells] = [at % columns, Math.floor(at / columns), markers[at]];
    if (!cells) return isBlack(column, row) ? [[column * square, row * square, square]] : [];
    const side = marker / cells.width;
    const [left, top] = [column, row].map((line) => (line + 0.5) * square - marker / 2);
    return [...cells.data].flatMap((grey, k) =>
      grey ? [] : [[left + (k % cells.width) * side, top + Math.floor(k / cells.width) * side, side]],
    );
  }).flat();
}

/** One page whose `content` draws in millimetres. It asks the viewer not to scale it when printing. */
function pdfOf([widthMm, heightMm]: number[], content: string): Uint8Array {
  const stream = `${POINTS_PER_MM} 0 0 ${POINTS_PER_MM} 0 0 cm\n${content}`;
  const box = [widthMm, heightMm].map((mm) => (mm * POINTS_PER_MM).toFixed(3)).join(' ');
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R /ViewerPreferences << /PrintScaling /None >> >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${box}] /Contents 4 0 R /Resources << /Font << /F 5 0 R >> >> >>`,
    `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>',
  ];
  let text = '%PDF-1.6\n';
  const offsets = objects.map((object, at) => {
    const offset = text.length;
    text += `${at + 1} 0 obj\n${object}\nendobj\n`;
    return `${String(offset).padStart(10, '0')} 00000 n \n`;
  });
  const size = objects.length + 1;
  const table = `xref\n0 ${size}\n0000000000 65535 f \n${offsets.join('')}`;
  return Buffer.from(
    `${text}${table}trailer\n<< /Size ${size} /Root 1 0 R >>\nstartxref\n${text.length}\n%%EOF\n`,
    'latin1',
  );
}

/** At true scale, on `paper` or else the smallest A size that holds it, with a ruler to check the print by. */
export async function printTarget(target: Target, wanted?: Paper): Promise<Print> {
  const problem = targetProblem(target);
  if (problem) throw new InputError(problem);
  const [width, height] = targetSize(target).map((metres) => 1000 * metres);
  const pageOf = (paper: Paper): number[] => (width >= height ? [...PAPERS[paper]] : PAPERS[paper].toReversed());
  const fits = (paper: Paper): boolean => [width, height].every((side, k) => side + 2 * MARGIN_MM <= pageOf(paper)[k]);
  const paper = (wanted ? [wanted] : PAPER_NAMES).find(fits);
  if (!paper) {
    throw new InputError(
      `The pattern is ${width.toFixed(0)} × ${height.toFixed(0)} mm, which with its margin does not fit on ${wanted ?? 'A0'} paper.`,
    );
  }
  const page = pageOf(paper);
  const [left, top] = [(page[0] - width) / 2, (page[1] + height) / 2];
  const squares = inkOf(await patternOf(target)).map(
    ([x, y, side]) => `${[left + x, top - y - side, side, side].map((mm) => mm.toFixed(4)).join(' ')} re`,
  );
  const label = (y: number, x: number, words: string): string => `BT /F 2.6 Tf ${x} ${y} Td (${words}) Tj ET`;
  const notes = [
    `0.45 g ${MARGIN_MM} 6 ${RULER_MM} 0.6 re f`,
    label(5.5, MARGIN_MM + RULER_MM + 3, `Print at 100 %: this bar must measure ${RULER_MM} mm.`),
    label(page[1] - 8, MARGIN_MM, `Boresight ${describeTarget(target)}`),
  ];
  // One fill for all the squares leaves no hairline between a marker's cells.
  return { paper, pdf: pdfOf(page, [...squares, 'f', ...notes].join('\n')) };
}
