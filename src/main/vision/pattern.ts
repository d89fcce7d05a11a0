import type { GreyImage } from '../../shared/image';
import { cornerGrid, type Target, type TargetOf } from '../../shared/target';
import { markerCells } from './opencv';

/** A target as it is printed, in metres from the pattern's top left corner. */
export interface Pattern {
  /** Squares each way, of which the top left is black. A single marker is one white square. */
  columns: number;
  rows: number;
  squareM: number;
  isBlack: (column: number, row: number) => boolean;
  /** By square, row by row; each is centred in its square. */
  markers: (GreyImage | undefined)[];
  markerM: number;
}

/** The square of each marker id. OpenCV before 4.6 began boards of an even number of rows with a white square. */
export function markerSquares({ columns, rows }: TargetOf<'charuco'>, startsWhite = false): number[] {
  const squares = [...Array(columns * rows).keys()];
  return squares.filter((square) => ((square % columns) + Math.floor(square / columns)) % 2 === (startsWhite ? 0 : 1));
}

export async function patternOf(target: Target): Promise<Pattern> {
  if (target.kind === 'aruco') {
    const markers = [await markerCells(target.dictionary, target.id)];
    return { columns: 1, rows: 1, squareM: target.sizeM, isBlack: () => false, markers, markerM: target.sizeM };
  }
  const [columns, rows] = cornerGrid(target).map((corners) => corners + 1);
  const board = {
    columns,
    rows,
    squareM: target.squareM,
    isBlack: (column: number, row: number) => (column + row) % 2 === 0,
  };
  if (target.kind === 'chessboard') return { ...board, markers: [], markerM: 0 };
  const markers: Pattern['markers'] = [];
  for (const [id, square] of markerSquares(target).entries())
    markers[square] = await markerCells(target.dictionary, id);
  return { ...board, markers, markerM: target.markerM };
}

/** Outside the pattern all is white. */
export function isInk({ columns, rows, squareM, isBlack, markers, markerM }: Pattern, xM: number, yM: number): boolean {
  const column = Math.floor(xM / squareM);
  const row = Math.floor(yM / squareM);
  if (column < 0 || row < 0 || column >= columns || row >= rows) return false;
  const marker = markers[row * columns + column];
  if (!marker) return isBlack(column, row);
  const x = Math.floor(((xM - (column + 0.5) * squareM) / markerM + 0.5) * marker.width);
  const y = Math.floor(((yM - (row + 0.5) * squareM) / markerM + 0.5) * marker.width);
  return x >= 0 && y >= 0 && x < marker.width && y < marker.width && marker.data[y * marker.width + x] === 0;
}
