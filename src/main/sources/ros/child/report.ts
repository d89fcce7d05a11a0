import { Channel } from '../channel';
import { nowNs, type Order, type Report } from '../protocol';
import { CHILD_SPOOLS } from '../spool';

/** About eight seconds of two large lidars. */
const CAPACITY_BYTES = 512 * 2 ** 20;

export const channel = new Channel<Report, Order>({
  post: (envelope, onSent) => process.connected && process.send?.(envelope, undefined, undefined, onSent),
  outFd: CHILD_SPOOLS.toMain,
  inFd: CHILD_SPOOLS.fromMain,
  capacityBytes: CAPACITY_BYTES,
});

export const report = (message: Report): void => void channel.send(message);

export function reportMessage(id: number, data: Uint8Array): void {
  if (!channel.send({ op: 'message', id, data, logTimeNs: nowNs() })) report({ op: 'dropped', id });
}
