import { parseDecimal } from './text';
import { parseYaml } from './yaml';

/** The top-level keys, in lower case. OpenCV's first line, `%YAML:1.0`, is not YAML; plain YAML is read too. */
export function parseOpenCvYaml(text: string, fileName: string): Map<string, unknown> {
  const parsed = parseYaml(text.replace(/^ *%YAML[: ].*/im, '').replace(/!!opencv-[\w-]+/gi, ''), fileName);
  return new Map(
    Object.entries(typeof parsed === 'object' && parsed ? parsed : {}).map(([key, value]) => [
      key.toLowerCase(),
      value,
    ]),
  );
}

/** A matrix's `data`, or a plain list, if all of it is finite numbers. */
export function matrixData(value: unknown): number[] | undefined {
  const data = typeof value === 'object' && value && 'data' in value ? value.data : value;
  const numbers = Array.isArray(data) ? data.flat().map((cell) => parseDecimal(String(cell)) ?? NaN) : undefined;
  return numbers?.every(Number.isFinite) ? numbers : undefined;
}
