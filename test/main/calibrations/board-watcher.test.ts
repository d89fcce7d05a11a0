import { expect, it } from 'vitest';
import { BoardWatcher } from '../../../src/main/calibrations/camera/board-watcher';

const boardAt = (u?: number) => ({
  width: 640,
  height: 480,
  image: { width: 0, height: 0, data: new Uint8Array() },
  detections: u === undefined ? [] : [{ ids: [0, 1, 2], pixels: [0, 1, 2].map((k) => [u + 30 * k, 100]) }],
});

/** The frames that are taken unasked, of a video with ten a second. */
function takenFrom(frames: (number | undefined)[][]) {
  const [watcher, kept] = [new BoardWatcher(), []];
  return frames.flatMap((places, frame) => {
    const views = places.map(boardAt);
    const { obstacle, hint } = watcher.judge(0.1001 * frame, views, kept);
    if (obstacle || hint) return [];
    kept.push(...views.map((view, camera) => ({ ...view, camera })));
    return [frame];
  });
}
const pause = (...places) => Array(6).fill(places);

it('takes one image of each pause in a new place, however a hand trembles', () => {
  const trembling = [0, 1, -1, 2, 0, 1].map((px) => [300 + px]);
  expect(takenFrom([...pause(100), ...pause(120), ...trembling, ...pause(100)])).toEqual([4, 16]);
});

it('takes none of a board that drifts, or that keeps dropping out', () => {
  expect(takenFrom(Array.from({ length: 60 }, (_, frame) => [2 * frame]))).toEqual([]);
  expect(takenFrom(Array.from({ length: 60 }, (_, frame) => [frame % 4 ? 100 : undefined]))).toEqual([]);
});

it('follows the right camera where the left one does not see the board', () => {
  expect(takenFrom([...pause(100, 60), ...pause(undefined, 60), ...pause(undefined, 400)])).toEqual([4, 16]);
});
