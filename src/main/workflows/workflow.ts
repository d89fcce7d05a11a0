import type { CalibrationName, CALIBRATIONS, SetupOf } from '../../shared/calibrations';
import type { CheckReport, Result, Sensor } from '../../shared/project';
import type { Outcome } from '../../shared/result';
import type { Review } from '../../shared/review';
import type { Values } from '../../shared/settings/declare';
import type { Take } from '../../shared/source';
import type { Description } from '../formats/description/read';
import type { RawMessage, Topic } from '../formats/recording';
import type { TaskContext } from '../jobs/job';
import type { Source } from '../sources/source';

/** An open source and the stretch of it to read. */
export interface Reading extends Omit<Take, 'source'> {
  source: Source;
}

/** Everything besides the data that decides an answer. It can be sent to a worker. */
export interface Request<Name extends CalibrationName = CalibrationName> {
  setup: SetupOf<Name>;
  settings: Values<(typeof CALIBRATIONS)[Name]['settings']>;
  /** Used in place of the source's own description of the robot. */
  urdf?: Description;
  /** The results that this calibration rests on, where there are any. */
  basis: Partial<Record<CalibrationName, Outcome>>;
}

/** The messages that a later solve will need. Each one's bytes last only until the next. */
export interface Selection {
  /** The main sensor's first. */
  topics: readonly Topic[];
  messages: AsyncIterable<RawMessage>;
}

export interface Solved {
  outcome: Outcome & Pick<Result, 'parameters' | 'intrinsics' | 'cameras'>;
  sensors: Sensor[];
  review?: () => Review;
  /** The share of the time that went into reading. */
  readMs: number;
}

/** One calibration's way from a source to a result. It sees any source alike, and no project. */
export interface Workflow<Name extends CalibrationName = CalibrationName> {
  check(reading: Reading, request: Request<Name>, context: TaskContext): Promise<CheckReport>;
  select(reading: Reading, request: Request<Name>, context: TaskContext): Promise<Selection>;
  /** What to draw before there is a result, for data that is not clouds. */
  survey?(readings: readonly Reading[], request: Request<Name>, context: TaskContext): Promise<Review>;
  /** Each reading is one capture. */
  solve(readings: readonly Reading[], request: Request<Name>, context: TaskContext): Promise<Solved>;
}

export interface Reviewed {
  result: Result;
  review?: Review;
}
