import type { Answer, Bridge, Events, Input, Reply, RequestName } from '../shared/ipc/contract';

const bridge = (window as unknown as { boresight: Bridge }).boresight;

/** Ends the action that waited for a cancelled job. It is shown to nobody. */
export class Cancelled extends Error {}

function unwrap(answer: Answer): unknown {
  if (answer.status === 'done') return answer.value;
  throw answer.status === 'cancelled' ? new Cancelled() : new Error(answer.message);
}

/** A failure that nothing catches becomes a notice. */
export async function call<Name extends RequestName>(
  name: Name,
  ...[input]: undefined extends Input<Name> ? [] : [Input<Name>]
): Promise<Reply<Name>> {
  // Vue's proxies cannot cross to another process.
  const plain: unknown = input && JSON.parse(JSON.stringify(input));
  return unwrap(await bridge.request(name, plain)) as Reply<Name>;
}

export async function openDropped(files: File[]): Promise<void> {
  unwrap(await bridge.drop(files));
}

export function on<Name extends keyof Events>(wanted: Name, listener: (payload: Events[Name]) => void): void {
  bridge.listen((name: keyof Events, payload: unknown) => name === wanted && listener(payload as Events[Name]));
}
