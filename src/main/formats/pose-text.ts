import { existsSync } from 'node:fs';
import { InputError } from '../../shared/errors';
import { axisOf, fromXyzRpy, orthonormalize, translationOf, fromAxes, type Pose } from '../../shared/pose';
import { add, cross, dot, scale, vectorAt } from '../../shared/vector';
import { readWholeFile } from './files';
import { parseJson } from './json';
import { decodeText, parseDecimal, quoted } from './text';

const POSE_LIMIT_MB = 1;
const EXPECTED = 'a pose is "x y z roll pitch yaw" in metres and radians, or a 4 × 4 matrix';
/** Published matrices have been seen with rows 1 % short. */
const ROTATION_TOLERANCE = 0.05;
const COUNTS = [6, 12, 16];

/** The nearest rotation, by Newton's iteration for the polar decomposition. */
function nearestRigid(T: Pose): Pose {
  let axes = [0, 1, 2].map((axis) => axisOf(T, axis));
  for (let step = 0; step < 5; step++) {
    const [x, y, z] = axes;
    const cofactors = [cross(y, z), cross(z, x), cross(x, y)];
    axes = axes.map((axis, i) => scale(add(axis, scale(cofactors[i], 1 / dot(x, cofactors[0]))), 0.5));
  }
  return orthonormalize(fromAxes(axes[0], axes[1], axes[2], translationOf(T)));
}

export function poseOfMatrix(values: number[], name: string): Pose {
  if (values.slice(12).some((value, i) => Math.abs(value - (i === 3 ? 1 : 0)) > 1e-6)) {
    throw new InputError(
      `${name}: the matrix's last row is not 0 0 0 1; write it row by row, translation on the right`,
    );
  }
  const axes = [0, 1, 2].map((axis) => axisOf(values, axis));
  const skewed = axes.some((a, i) => axes.some((b, j) => Math.abs(dot(a, b) - (i === j ? 1 : 0)) > ROTATION_TOLERANCE));
  if (skewed || dot(axes[0], cross(axes[1], axes[2])) < 0) {
    throw new InputError(`${name}: the matrix's upper left 3 × 3 block is not a rotation`);
  }
  return nearestRigid(values);
}

function isMatrix(value: unknown): value is unknown[] {
  if (!Array.isArray(value)) return false;
  const cells: unknown[] = value.flat();
  return [12, 16].includes(cells.length) && cells.every((cell) => parseDecimal(String(cell).trim()) !== undefined);
}

/** Other tools wrap their matrix in objects, and so do our own results. */
function matricesIn(value: unknown, depth = 0): unknown[][] {
  if (isMatrix(value)) return [value];
  if (typeof value !== 'object' || value === null || depth > 8) return [];
  return Object.values(value).flatMap((member) => matricesIn(member, depth + 1));
}

function wordsOfJson(text: string, name: string): string[] {
  const matrices = matricesIn(parseJson(text, name));
  if (matrices.length !== 1) throw new InputError(`${name}: holds ${matrices.length} 4 × 4 matrices; give exactly one`);
  return matrices[0].flat().map((cell) => String(cell).trim());
}

function wordsOfText(text: string): string[] {
  const bare = text.replace(/(#|\/\/).*|^sep=.$/gm, '').replace(/[[\]()"'|]/g, ' ');
  const split = (separators: RegExp): string[] => bare.split(separators).filter(Boolean);
  // Commas are decimal marks only if spaces or semicolons alone already give a whole pose.
  const spaced = split(/[\s;]+/);
  const whole = COUNTS.includes(spaced.length) && spaced.every((word) => /^[^,]+(,\d[^,]*)?$/.test(word));
  return whole ? spaced : split(/[\s;,]+/);
}

/** Six numbers, or a 4 × 4 or 3 × 4 matrix as JSON or plain numbers. `name` says in messages where the text is from. */
export function parsePose(text: string, name = `pose ${quoted(text)}`): Pose {
  const words = /^\s*(\{|\[\s*\{)/.test(text) ? wordsOfJson(text, name) : wordsOfText(text);
  const values = words.map((word) => {
    const value = parseDecimal(word);
    if (value !== undefined && Number.isFinite(value)) return value;
    throw new InputError(`${name}: ${quoted(word)} is not a number; ${EXPECTED}`);
  });
  if (!COUNTS.includes(values.length)) throw new InputError(`${name}: has ${values.length} numbers; ${EXPECTED}`);
  return values.length === 6 ? fromXyzRpy(vectorAt(values, 0), vectorAt(values, 3)) : poseOfMatrix(values, name);
}

/** A pose as typed, or the path of a file that holds one. */
export async function readPose(textOrPath: string): Promise<Pose> {
  const looksTyped = /^\s*[[({]|^[\s+\u2212-]*[.,]?\d[^/\\]*[\s,;]|^\s*$/.test(textOrPath);
  if (looksTyped && !existsSync(textOrPath)) return parsePose(textOrPath);
  return parsePose(decodeText(await readWholeFile(textOrPath, POSE_LIMIT_MB), textOrPath), textOrPath);
}
