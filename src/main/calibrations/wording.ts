// Numbers as findings state them.
import { DEGREE } from '../../shared/vector';

const twoFigures = (value: number): string =>
  Math.abs(value) >= 10 ? value.toFixed(0) : String(Number(value.toPrecision(2)));

export const millimetres = (metres: number): string => `${twoFigures(1000 * metres)} mm`;
export const degrees = (radians: number): string => `${twoFigures(radians / DEGREE)}°`;
export const percent = (share: number): string => `${twoFigures(100 * share)} %`;
export const squareMetres = (areaM2: number): string => `${twoFigures(areaM2)} m²`;
