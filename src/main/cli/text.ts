import { CALIBRATIONS, type CalibrationName } from '../../shared/calibrations';
import { fromRows, rpyOf, translationOf } from '../../shared/pose';
import type { CheckReport, Result } from '../../shared/project';
import { AXES, type Finding, type Rival, type Transform } from '../../shared/result';
import { DEGREE } from '../../shared/vector';

/** Never "-0.0". */
const fixed = (value: number, digits: number): string => value.toFixed(digits).replace(/^-(?=[0.]*$)/, '');

export const difference = ({ distanceM, angleRad }: { distanceM: number; angleRad: number }): string =>
  `${fixed(distanceM * 1000, 2)} mm and ${fixed(angleRad / DEGREE, 3)}°`;

/** Left-aligned columns. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = (rows[0] ?? []).map((_, column) => widthOf(column));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}

function transformLines({ parent, child, xyz, rpy, sigma }: Transform): string[] {
  const rows = AXES.map((axis, index) => {
    const [factor, digits, unit] = index < 3 ? [1000, 2, ' mm'] : [1 / DEGREE, 3, '°'];
    const value = fixed([...xyz, ...rpy][index] * factor, digits).padStart(10);
    const spread = sigma[axis];
    if (spread === null) return `  ${axis.padEnd(5)}${value}${unit}, not determined by the data`;
    return `  ${axis.padEnd(5)}${value}${spread === 0 ? '' : ` ± ${fixed(spread * factor, digits)}`}${unit}`;
  });
  return ['', `${child} in ${parent} (± is 1 sigma):`, ...rows];
}

function rivalLine({ parent, child, matrix }: Rival): string {
  const pose = fromRows(matrix);
  const words = [...translationOf(pose), ...rpyOf(pose)].map((value) => fixed(value, 4));
  return `Another pose of ${child} in ${parent} fits about as well. To choose it: --initial "${words.join(' ')}"`;
}

const LABELS = { note: 'Note', warning: 'Warning', error: 'Error' };

export const findingLines = (findings: readonly Finding[]): string[] =>
  findings.flatMap(({ severity, message, advice }) => ['', `${LABELS[severity]}: ${message}`, `  ${advice}`]);

/** `details` are a calibration's own lines, which follow the transforms. */
export function resultLines(result: Result, details: readonly string[] = []): string[] {
  const { calibration, verdict, simulated, transforms, findings, rivals = [], metrics, timing } = result;
  const { rmsM } = metrics;
  const residual = typeof rmsM === 'number' ? `Residual ${fixed(rmsM * 1000, 1)} mm RMS. ` : '';
  return [
    `${CALIBRATIONS[calibration as CalibrationName].title}: ${verdict}${simulated ? ' (simulated data)' : ''}`,
    ...transforms.flatMap(transformLines),
    ...details,
    ...findingLines(findings),
    ...rivals.flatMap((rival) => ['', rivalLine(rival)]),
    '',
    `${residual}Read in ${timing.readMs} ms, solved in ${timing.solveMs} ms.`,
  ];
}

export function checkLines({ sensors, passed, findings }: CheckReport): string[] {
  return [
    'Sensors:',
    ...table(sensors.map(({ topic, frame }) => [topic, frame])),
    ...(passed.length ? ['', ...passed.map((line) => `OK: ${line}`)] : []),
    ...findingLines(findings),
  ];
}
