import { nowNs, type Report } from '../protocol';

/** About eight seconds of two large lidars. Past it, memory would grow for as long as main is stuck. */
const MAX_QUEUED_BYTES = 512 * 2 ** 20;

let queuedBytes = 0;

export function report(message: Report, onSent: () => void = () => undefined): void {
  if (process.connected) process.send?.(message, undefined, undefined, onSent);
}

export function reportMessage(id: number, data: Uint8Array): void {
  if (queuedBytes > MAX_QUEUED_BYTES) return report({ op: 'dropped', id });
  const { length } = data;
  queuedBytes += length;
  report({ op: 'message', id, data, logTimeNs: nowNs() }, () => (queuedBytes -= length));
}
