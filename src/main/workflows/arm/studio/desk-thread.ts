import { inThread, type Ask } from '../../../jobs/resident';
import type { Desk } from './desk';

/** The build puts every chunk beside the worker's entry. */
const WORKER_FILE = './arm-desk.js';

export type AskDesk = Ask<Desk>;

export const deskInThread = (): AskDesk => inThread(new URL(WORKER_FILE, import.meta.url));
