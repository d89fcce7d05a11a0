export interface Topic {
  name: string;
  /** As the file spells it: `sensor_msgs/msg/PointCloud2` or `sensor_msgs/PointCloud2`. */
  type: string;
  count: number;
  /** `cdr` or `ros1`. Others are listed but cannot be decoded. */
  encoding: string;
  /** The definition that the file embeds, with its MCAP encoding name: `ros2msg`, `ros2idl` or `ros1msg`. */
  definition?: { encoding: string; text: string };
}

export interface RawMessage {
  topic: string;
  logTimeNs: bigint;
  /** Serialised, never compressed. The reader may reuse these bytes for the next message: copy what you keep. */
  data: Uint8Array;
}

/** Both ends are included. */
export interface MessageQuery {
  topics: readonly string[];
  startNs?: bigint;
  endNs?: bigint;
  /** How many threads a reader may use to unpack ahead. Default: one. */
  threads?: number;
}

/** Topics and timed messages, whatever holds them. Several iterations may run at once. */
export interface Recording {
  readonly topics: readonly Topic[];
  /** Log times of the first and last message; both 0 when there is none. */
  readonly startNs: bigint;
  readonly endNs: bigint;
  /** What the user should know, such as a file that was cut off. */
  readonly warnings: readonly string[];
  /** Key-value notes stored with the messages. */
  readonly metadata: Readonly<Record<string, string>>;
  /** Streams in log-time order. */
  messages(query: MessageQuery): AsyncIterable<RawMessage>;
  close(): Promise<void>;
}

/** The metadata key whose value is `true` in a recording of simulated data. */
export const SIMULATED_KEY = 'boresight.simulated';
