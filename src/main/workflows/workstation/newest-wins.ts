/** Runs one call at a time. Of those that arrive meanwhile only the newest is run; the others give undefined. */
export function newestWins<Input, Output>(
  work: (input: Input) => Promise<Output>,
): (input: Input) => Promise<Output | undefined> {
  let running: Promise<unknown> = Promise.resolve();
  let newest = 0;
  return (input) => {
    const ticket = ++newest;
    const done = running.then(() => (ticket === newest ? work(input) : undefined));
    running = done.catch(() => undefined);
    return done;
  };
}
