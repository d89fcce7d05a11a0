import type { Container } from '../bags/container';
import type { InputFile } from '../files';
import { scanMcap } from './scan';
import { readSummary } from './summary';

/** The MCAP library's readers copy every message and give up on a file that was cut off, hence our own. */
export async function readMcap(file: InputFile): Promise<Container> {
  // A damaged summary says nothing about the data before it.
  return (await readSummary(file).catch(() => undefined)) ?? scanMcap(file);
}
