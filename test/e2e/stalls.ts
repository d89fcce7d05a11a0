import type { ElectronApplication } from '@playwright/test';

/**
 * Starts timing the main process's turns, on Linux. Returns the function that describes the longest. On a busy machine
 * only the time on the processor says anything about the app.
 */
export async function watchStalls(electron: ElectronApplication) {
  const longest = await electron.evaluateHandle(({ BrowserWindow }) => {
    const { readFileSync } = process.getBuiltinModule('node:fs');
    const now = () => ({
      wallMs: performance.now(),
      cpuMs: parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8')) / 1e6,
    });
    const found = { wallMs: 0, cpuMs: 0, after: '' };
    const requests: string[] = [];
    // Electron 33's own event for a request. On a version without it, only the names are missing.
    BrowserWindow.getAllWindows()[0].webContents.on('-ipc-invoke' as never, (...words) =>
      requests.push(String(words.flat().at(3))),
    );
    let last = now();
    setInterval(() => {
      const next = now();
      if (next.cpuMs - last.cpuMs > found.cpuMs)
        Object.assign(found, { cpuMs: next.cpuMs - last.cpuMs, after: requests.slice(-3).join(', ') });
      found.wallMs = Math.max(found.wallMs, next.wallMs - last.wallMs);
      last = next;
    }, 2);
    return found;
  });
  return async () => {
    const { wallMs, cpuMs, after } = await longest.jsonValue();
    return `longest stall of main: ${wallMs.toFixed(0)} ms; on the processor ${cpuMs.toFixed(0)} ms, after ${after}`;
  };
}
