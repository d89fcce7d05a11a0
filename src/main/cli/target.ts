import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../shared/errors';
import { DICTIONARIES, dictionaryNamed, targetProblem, type Dictionary, type Target } from '../../shared/target';
import { numeric } from './command';

export interface TargetFlags {
  board?: [number, number];
  square?: number;
  marker?: number;
  aruco?: number;
  dictionary?: Dictionary;
}

const USUAL_DICTIONARY = 'DICT_6X6_250';
/** Also refuses a side typed in millimetres. */
const SIDE_M = { min: 1e-5, max: 2 };

function parseGrid(text: string): [number, number] {
  const match = /^\s*(\d+)\s*[x×*,]\s*(\d+)\s*$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Write it as columns x rows, such as 9x6.');
  return [Number(match[1]), Number(match[2])];
}

function parseDictionary(text: string): Dictionary {
  const dictionary = dictionaryNamed(text);
  if (!dictionary) throw new InvalidArgumentError(`The dictionaries are ${DICTIONARIES.join(', ')}.`);
  return dictionary;
}

export const boardOptions = (): Option[] => [
  new Option('--board <columns x rows>', "a chessboard's inner corners, or a ChArUco board's squares").argParser(
    parseGrid,
  ),
  numeric('--square <metres>', 'the side of a square, as printed', SIDE_M),
  numeric('--marker <metres>', "the side of a marker's black square; with --board, it means a ChArUco board", SIDE_M),
  new Option('--dictionary <name>', `the markers' dictionary (default: ${USUAL_DICTIONARY})`).argParser(
    parseDictionary,
  ),
];

export const targetOptions = (): Option[] => [
  ...boardOptions(),
  numeric('--aruco <id>', 'a single marker in place of a board, with --marker', { integer: true }).conflicts([
    'board',
    'square',
  ]),
];

function described({ board, square, marker, aruco, dictionary }: TargetFlags): Target {
  const coded = { dictionary: dictionary ?? USUAL_DICTIONARY };
  if (aruco !== undefined) {
    if (marker === undefined) throw new InputError('--aruco needs --marker, the side of the black square in metres.');
    return { kind: 'aruco', id: aruco, sizeM: marker, ...coded };
  }
  if (!board || square === undefined)
    throw new InputError('A board needs both --board and --square, such as --board 9x6 --square 0.025.');
  const grid = { columns: board[0], rows: board[1], squareM: square };
  if (marker !== undefined) return { kind: 'charuco', ...grid, markerM: marker, ...coded };
  if (dictionary)
    throw new InputError("--dictionary needs --marker, the side of the ChArUco board's markers in metres.");
  return { kind: 'chessboard', ...grid };
}

/** Undefined where no flag describes one. */
export function targetOf(flags: TargetFlags): Target | undefined {
  const { board, square, marker, aruco, dictionary } = flags;
  if ([board, square, marker, aruco, dictionary].every((flag) => flag === undefined)) return undefined;
  const target = described(flags);
  const problem = targetProblem(target);
  if (problem) throw new InputError(problem);
  return target;
}
