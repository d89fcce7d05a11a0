import { z } from 'zod';
import type { Vec3 } from './vector';

/** OpenCV's names, with the number of markers in each. */
const MARKER_COUNTS = {
  DICT_4X4_50: 50,
  DICT_4X4_100: 100,
  DICT_4X4_250: 250,
  DICT_4X4_1000: 1000,
  DICT_5X5_50: 50,
  DICT_5X5_100: 100,
  DICT_5X5_250: 250,
  DICT_5X5_1000: 1000,
  DICT_6X6_50: 50,
  DICT_6X6_100: 100,
  DICT_6X6_250: 250,
  DICT_6X6_1000: 1000,
  DICT_7X7_50: 50,
  DICT_7X7_100: 100,
  DICT_7X7_250: 250,
  DICT_7X7_1000: 1000,
  DICT_ARUCO_ORIGINAL: 1024,
  DICT_ARUCO_MIP_36h12: 250,
  DICT_APRILTAG_16h5: 30,
  DICT_APRILTAG_25h9: 35,
  DICT_APRILTAG_36h10: 2320,
  DICT_APRILTAG_36h11: 587,
};
export type Dictionary = keyof typeof MARKER_COUNTS;
export const DICTIONARIES = Object.keys(MARKER_COUNTS) as Dictionary[];

/** In any letter case, with or without `DICT_`. */
export const dictionaryNamed = (name: string): Dictionary | undefined =>
  DICTIONARIES.find((known) =>
    [known, known.slice(5)].some((each) => each.toLowerCase() === name.trim().toLowerCase()),
  );

const MAX_SIDE = 100;
const [count, length, dictionary] = [z.number().int(), z.number(), z.enum(DICTIONARIES)];

/** The frames are OpenCV's. `targetProblem` judges the numbers. */
export const targetSchema = z.discriminatedUnion('kind', [
  /** Counts inner corners. The origin is the first of them; x points right, y down and z into the board. */
  z.object({ kind: z.literal('chessboard'), columns: count, rows: count, squareM: length }),
  /** Counts squares. The origin is the top left outer corner, with a chessboard's axes. */
  z.object({ kind: z.literal('charuco'), columns: count, rows: count, squareM: length, markerM: length, dictionary }),
  /** The origin is the centre; x points right, y up and z out of the face. */
  z.object({ kind: z.literal('aruco'), id: count, sizeM: length, dictionary }),
]);
export type Target = z.infer<typeof targetSchema>;
export type TargetOf<Kind extends Target['kind']> = Extract<Target, { kind: Kind }>;

export const DEFAULT_TARGET: Target = { kind: 'chessboard', columns: 9, rows: 6, squareM: 0.025 };

export interface NamedMarker {
  name: string;
  /** The URDF link that is the marker's frame. */
  link?: string;
  target: TargetOf<'aruco'>;
}

/** (0, 0) is the centre of the top left pixel. */
export type Pixel = [u: number, v: number];

/** Where an image shows some of `targetPoints`. */
export const detectionSchema = z.object({
  ids: z.array(z.number().int()),
  pixels: z.array(z.tuple([z.number(), z.number()])),
});
export type Detection = z.infer<typeof detectionSchema>;

/** The columns and rows of a board's inner corners. */
export const cornerGrid = ({ kind, columns, rows }: TargetOf<'chessboard' | 'charuco'>): [number, number] =>
  kind === 'charuco' ? [columns - 1, rows - 1] : [columns, rows];

/** By id: a board's inner corners row by row, or a marker's corners clockwise from the top left. */
export function targetPoints(target: Target): Vec3[] {
  if (target.kind === 'aruco') {
    const half = target.sizeM / 2;
    return [0, 1, 2, 3].map((id) => [id % 3 ? half : -half, id < 2 ? half : -half, 0]);
  }
  const [columns, rows] = cornerGrid(target);
  const first = target.kind === 'charuco' ? 1 : 0;
  return Array.from({ length: columns * rows }, (_, id) => [
    (first + (id % columns)) * target.squareM,
    (first + Math.floor(id / columns)) * target.squareM,
    0,
  ]);
}

export function targetCentre(target: Target): Vec3 {
  const points = targetPoints(target);
  const [first, opposite] = [points[0], points[target.kind === 'aruco' ? 2 : points.length - 1]];
  return [(first[0] + opposite[0]) / 2, (first[1] + opposite[1]) / 2, 0];
}

/** The width and height of the pattern, without a margin. */
export function targetSize(target: Target): [number, number] {
  if (target.kind === 'aruco') return [target.sizeM, target.sizeM];
  const [columns, rows] = cornerGrid(target);
  return [(columns + 1) * target.squareM, (rows + 1) * target.squareM];
}

/** The printed face looks along this times z. */
export const facingSign = (target: Target): 1 | -1 => (target.kind === 'aruco' ? 1 : -1);

/** The other numberings that no image can rule out, each as the other id of every id. */
export function symmetriesOf(target: Target): number[][] {
  if (target.kind !== 'chessboard' || (target.columns + target.rows) % 2) return [];
  const { columns, rows } = target;
  const ids = [...Array(columns * rows).keys()];
  const half = ids.toReversed();
  if (columns !== rows || columns % 2) return [half];
  const quarter = ids.map((id) => (id % columns) * columns + columns - 1 - Math.floor(id / columns));
  return [half, quarter, quarter.toReversed()];
}

const millimetres = (metres: number): string => `${Number((metres * 1000).toFixed(2))} mm`;

export function describeTarget(target: Target): string {
  if (target.kind === 'aruco') return `marker ${target.id} of ${target.dictionary}, ${millimetres(target.sizeM)}`;
  const [grid, square] = [`${target.columns} × ${target.rows}`, millimetres(target.squareM)];
  return target.kind === 'chessboard'
    ? `chessboard of ${grid} inner corners, ${square} squares`
    : `ChArUco board of ${grid} squares, ${square}, with ${millimetres(target.markerM)} markers of ${target.dictionary}`;
}

/** Why no such target can exist. */
export function targetProblem(target: Target): string | undefined {
  const sideM = target.kind === 'aruco' ? target.sizeM : target.squareM;
  if (!(sideM > 0)) return `The side of a ${target.kind === 'aruco' ? 'marker' : 'square'} must be above zero.`;
  if (target.kind === 'aruco') {
    const last = MARKER_COUNTS[target.dictionary] - 1;
    return target.id >= 0 && target.id <= last ? undefined : `${target.dictionary} has ids from 0 to ${last}.`;
  }
  if ([target.columns, target.rows].some((side) => !(side >= 3 && side <= MAX_SIDE))) {
    return `A board has from 3 to ${MAX_SIDE} ${target.kind === 'charuco' ? 'squares' : 'inner corners'} each way.`;
  }
  if (target.kind === 'chessboard') return undefined;
  if (!(target.markerM > 0 && target.markerM < sideM)) return 'The markers must be smaller than the squares.';
  const markers = Math.floor((target.columns * target.rows) / 2);
  return markers > MARKER_COUNTS[target.dictionary]
    ? `The board needs ${markers} markers, more than ${target.dictionary} has.`
    : undefined;
}
