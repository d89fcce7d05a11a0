/** Apart from the contract, so that the sandboxed preload need not load zod. */
export const CHANNELS = { request: 'boresight:request', drop: 'boresight:drop', event: 'boresight:event' } as const;
