import { CommanderError } from 'commander';
import { InputError, messageOf } from '../../shared/errors';
import { CancelledError } from '../jobs/job';
import { EXIT } from './command';
import { createProgram } from './program';
import { printable } from './terminal';

function statusOf(error: unknown): number {
  // Commander has already printed its message or its help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  const expected = error instanceof InputError || error instanceof CancelledError;
  process.stderr.write(`boresight: ${expected ? '' : 'internal error: '}${printable(messageOf(error))}\n`);
  if (process.env.BORESIGHT_DEBUG) console.error(error);
  if (error instanceof CancelledError) return EXIT.cancelled;
  return expected ? EXIT.badInput : EXIT.failed;
}

// A reader such as `head` may close the pipe early, which is no error of ours.
process.stdout.on('error', () => undefined);

void createProgram()
  // Installed, this runs on Electron's Node, whose arguments Commander would count as an app's.
  .parseAsync(process.argv, { from: 'node' })
  .catch((error: unknown) => (process.exitCode = statusOf(error)))
  // Idle solver threads must not keep the process alive, but what was printed must reach its pipe.
  .then(() => process.stderr.write('', () => process.stdout.write('', () => process.exit())));
