import { onScopeDispose } from 'vue';

/** Does `work` again and again while it is `wanted`, with a pause after each time, until the scope ends. */
export function usePolling(wanted: () => boolean, pauseMs: number, work: () => Promise<unknown>): void {
  let isOver = false;
  void (async () => {
    while (!isOver) {
      if (wanted()) await work();
      await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
  })();
  onScopeDispose(() => (isOver = true));
}
