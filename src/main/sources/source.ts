import type { Recording } from '../formats/recording';

/** Recorded and simulated data look the same from here on. */
export interface Source extends Recording {
  /** Names the source in messages: a file's name, or a demo robot's. */
  readonly label: string;
  /** Travels with every result that rests on this data. */
  readonly simulated: boolean;
}
