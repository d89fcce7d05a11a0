import { DEGREE } from '../../shared/vector';

/** With a true minus sign, and none on a value that rounds to zero. */
export function fixed(value: number, digits: number): string {
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) > 0 ? `−${text}` : text;
}

export const millimetres = (metres: number, digits = 1): string => `${fixed(metres * 1000, digits)}\u00a0mm`;
export const degrees = (radians: number, digits = 3): string => `${fixed(radians / DEGREE, digits)}°`;
export const percent = (share: number): string => `${Math.round(share * 100)} %`;
export const whole = (count: number): string => Math.round(count).toLocaleString('en');
export const counted = (count: number, noun: string): string => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

export function duration(seconds: number): string {
  if (seconds < 59.95) return `${seconds.toFixed(1)} s`;
  const rounded = Math.round(seconds);
  return `${Math.floor(rounded / 60)} min ${rounded % 60} s`;
}

export const day = (iso: string): string => new Date(iso).toLocaleDateString(undefined, { dateStyle: 'medium' });

export function dateAndTime(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' });
}

/** A number as people type it: with a decimal point or comma, and either kind of minus. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replace('−', '-').replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain))
    ? Number(plain)
    : undefined;
}
