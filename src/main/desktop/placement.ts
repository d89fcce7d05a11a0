import { screen, type BrowserWindow, type Rectangle } from 'electron';
import { readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';

const placementSchema = z.object({
  bounds: z.object({ x: z.int32(), y: z.int32(), width: z.int32().positive(), height: z.int32().positive() }),
  maximized: z.boolean(),
});
type Placement = z.infer<typeof placementSchema>;

/** The screen that it was on may have been unplugged. */
function onScreen(bounds: Rectangle): Rectangle {
  const area = screen.getDisplayMatching(bounds).workArea;
  const [width, height] = [Math.min(bounds.width, area.width), Math.min(bounds.height, area.height)];
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}

/** Where the window was when it was last closed. */
export function lastPlacement(path: string): Placement | undefined {
  try {
    const { bounds, maximized } = placementSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
    return { bounds: onScreen(bounds), maximized };
  } catch {
    return undefined;
  }
}

export function rememberPlacement(window: BrowserWindow, path: string): void {
  window.on('close', () => {
    try {
      // At once, because the process ends with its window.
      writeFileSync(path, JSON.stringify({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }));
    } catch {
      // It opens in the usual place next time.
    }
  });
}
