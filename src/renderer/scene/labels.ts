import type { Camera } from 'three';
import type { Label } from './layer';

export interface ScreenLabel {
  text: string;
  emphasised: boolean;
  pickable?: boolean;
  x: number;
  y: number;
}

const LINE_PX = 20;
const LETTER_PX = 6.5;

/** Projects labels to pixels, and moves each down until it covers no earlier one. */
export function layOutLabels(labels: Label[], camera: Camera, width: number, height: number): ScreenLabel[] {
  const placed: ScreenLabel[] = [];
  const endOf = ({ x, text }: ScreenLabel): number => x + text.length * LETTER_PX + 12;
  for (const { text, position, emphasised = false, pickable } of labels) {
    const { x, y, z } = position.clone().project(camera);
    if (Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) > 1) continue;
    const label = { text, emphasised, pickable, x: ((x + 1) / 2) * width + 16, y: ((1 - y) / 2) * height - LINE_PX };
    label.x -= Math.max(0, endOf(label) - width);
    const covers = (other: ScreenLabel): boolean =>
      Math.abs(other.y - label.y) < LINE_PX && other.x < endOf(label) && label.x < endOf(other);
    while (placed.some(covers)) label.y += 2;
    placed.push(label);
  }
  return placed;
}
