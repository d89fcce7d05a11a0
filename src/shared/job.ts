export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  stage: string;
  /** Absent until there is enough to estimate from. */
  secondsLeft?: number;
  /** A solver's cost after each iteration so far, where it reports them. */
  costs?: number[];
}

export interface JobStatus extends Progress {
  id: number;
  title: string;
}
