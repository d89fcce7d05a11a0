import type { Answer, Bridge, Events, Input, Reply, RequestName } from '../shared/ipc/contract';

const bridge = (window as unknown as { boresight: Bridge }).boresight;

/** Ends the action that waited for a cancelled job. It is shown to nobody. */
export class Cancelled extends Error {}

/** What main could not do. A drop counts as a request of its own. */
export class Refused extends Error {
  constructor(
    message: string,
    readonly request: string,
  ) {
    super(message);
  }
}

let onDone: ((request: string) => void) | undefined;

export function whenDone(listener: typeof onDone): void {
  onDone = listener;
}

function unwrap(request: string, answer: Answer): unknown {
  if (answer.status !== 'done')
    throw answer.status === 'cancelled' ? new Cancelled() : new Refused(answer.message, request);
  onDone?.(request);
  return answer.value;
}

/** A failure that nothing catches becomes a notice. */
export async function call<Name extends RequestName>(
  name: Name,
  ...[input]: undefined extends Input<Name> ? [] : [Input<Name>]
): Promise<Reply<Name>> {
  // Vue's proxies cannot cross to another process.
  const plain: unknown = input && JSON.parse(JSON.stringify(input));
  return unwrap(name, await bridge.request(name, plain)) as Reply<Name>;
}

export async function openDropped(files: File[]): Promise<void> {
  unwrap('drop', await bridge.drop(files));
}

export function on<Name extends keyof Events>(wanted: Name, listener: (payload: Events[Name]) => void): void {
  bridge.listen((name: keyof Events, payload: unknown) => name === wanted && listener(payload as Events[Name]));
}
