import { InputError, messageOf } from '../../../shared/errors';
import type { Snapshot, SourceView } from '../../../shared/ipc/source';
import type { LiveView, RosTarget } from '../../../shared/live';
import type { ProjectState } from '../../../shared/project';
import type { Finding } from '../../../shared/result';
import type { Take } from '../../../shared/source';
import { isLaserScan } from '../../formats/ros/filterable';
import { CancelledError, type JobOptions } from '../../jobs/job';
import { recordLive, type Recorded } from '../../sources/ros/live/record';
import { explainSilence } from '../../sources/ros/live/silence';
import { doubtArm } from '../../sources/ros/robot/correct-arm';
import { Jogger } from '../../sources/ros/robot/jog';
import { lidarTopics } from '../lidar-topics';
import { Broadcast } from '../live/broadcast';
import { Live } from '../live/live';
import { sensorTopics, withLiveTake, type LiveTake } from '../live/take';
import { topicViews } from '../live/topic-views';
import type { PreviewQuery } from './preview';
import { PreviewThread, type PreviewInput } from './preview-thread';

export interface ConnectionHost {
  project(): ProjectState;
  nextSerial(): number;
  onLive(view: LiveView): void;
  onSource(): void;
}

const REPORT_MS = 200;
const DESCRIBE_MS = 1500;

/** The window's live source: its picture, its recording, its broadcast and its keyboard. */
export class Connection {
  readonly jogger: Jogger;
  sourceView: SourceView;
  /** What befell the last capture or recording. */
  #mishap?: Finding;
  #thread: PreviewThread;
  #broadcast?: Broadcast;
  #recording?: { stop: AbortController; done: Promise<unknown>; seconds: number; sizeBytes: number };
  #watched = new Map<string, () => void>();
  #sensorsKey = '';
  #closed = false;
  readonly #timers: NodeJS.Timeout[];

  private constructor(
    readonly live: Live,
    urdf: PreviewInput['urdf'],
    private readonly host: ConnectionHost,
  ) {
    const { label, simulated } = live.source;
    this.sourceView = {
      serial: host.nextSerial(),
      label,
      simulated,
      live: true,
      durationS: 0,
      warnings: [],
      topics: [],
      lidarTopics: [],
      frames: [],
      hasDescription: false,
    };
    this.jogger = new Jogger(live.driver);
    this.#thread = this.#preview(urdf);
    const report = (): unknown => this.#closed || host.onLive(this.view());
    live.driver.on('change', report);
    this.#timers = [setInterval(report, REPORT_MS), setTimeout(() => void this.#describe())];
  }

  static async open(
    target: RosTarget,
    urdf: PreviewInput['urdf'],
    { signal, onProgress }: JobOptions,
    host: ConnectionHost,
  ): Promise<Connection> {
    const onStage = (stage: string): unknown => onProgress?.({ fraction: 0, stage });
    const live = await Live.connect(target, { signal, onStage }).catch((error: unknown) => {
      throw signal?.aborted ? new CancelledError() : error;
    });
    return new Connection(live, urdf, host);
  }

  view(): LiveView {
    const { link, source, driver, isDiscovered } = this.live;
    const findings = explainSilence(source).filter(({ code }) => isDiscovered || code !== 'empty-domain');
    const { seconds = 0, sizeBytes = 0 } = this.#recording ?? {};
    return {
      domainId: link.target.domainId,
      state: link.downReason
        ? 'reconnecting'
        : findings.some(({ severity }) => severity === 'error')
          ? 'silent'
          : 'live',
      findings: [...findings, ...doubtArm(driver.robot), ...(this.#mishap ? [this.#mishap] : [])],
      robot: driver.view(),
      broadcast: this.#broadcast?.view,
      recording: this.#recording && { seconds, sizeBytes },
    };
  }

  /** The newest scans. However slowly the window asks, no recording waits for it. */
  snapshot(query: PreviewQuery): Promise<Snapshot | undefined> {
    return this.#thread.snapshot(query);
  }

  withTake<T>(options: LiveTake, use: (take: Take, options: JobOptions) => Promise<T>): Promise<T> {
    const onRecorded = (recorded: Recorded): void =>
      this.#note(recorded, `The data was cut short after ${recorded.durationS.toFixed(1)} s.`);
    return withLiveTake(this.live.source, { ...options, onRecorded }, use);
  }

  async useUrdf(urdf: PreviewInput['urdf']): Promise<void> {
    const previous = this.#thread;
    this.#thread = this.#preview(urdf);
    await previous.close();
  }

  async setBroadcasting(on: boolean): Promise<void> {
    const started = on ? await Broadcast.start(this.live, this.host.project) : undefined;
    this.#broadcast?.close();
    this.#broadcast = started;
    if (this.#closed) started?.close();
  }

  /** Resolves when the recording has been stopped and its file is whole. */
  async record(path: string, topics: readonly string[]): Promise<Recorded> {
    if (this.#recording) throw new InputError('A recording is already under way.');
    const stop = new AbortController();
    const onProgress = (seconds: number, sizeBytes: number): unknown =>
      Object.assign(this.#recording ?? {}, { seconds, sizeBytes });
    const done = recordLive(this.live.source, path, { topics, signal: stop.signal, onProgress });
    this.#recording = { stop, done: done.catch(() => undefined), seconds: 0, sizeBytes: 0 };
    const recorded = await done.finally(() => (this.#recording = undefined));
    this.#note(recorded, 'The recording has a gap.');
    return recorded;
  }

  async stopRecording(): Promise<void> {
    this.#recording?.stop.abort();
    await this.#recording?.done;
  }

  /** Tells the user if something was cut short or lost. */
  #note({ interruptions, dropped }: Recorded, consequence: string): void {
    const lost = dropped > 0 ? [`${dropped} messages came faster than this computer could write them.`] : [];
    const causes = [...interruptions, ...lost].join(' ');
    this.#mishap = causes
      ? {
          code: 'interrupted',
          severity: 'warning',
          message: `${consequence} ${causes}`,
          advice: 'All that arrived is kept.',
        }
      : undefined;
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const timer of this.#timers) clearTimeout(timer);
    this.#broadcast?.close();
    await this.live.driver.halt('Boresight disconnected.');
    await this.stopRecording();
    await Promise.all([this.live.close(), this.#thread.close()]);
  }

  #preview(urdf: PreviewInput['urdf']): PreviewThread {
    return new PreviewThread({ urdf }, () => this.live.source.moment());
  }

  /** Subscribes to the clouds that a calibration would use, and to no others: each may fill a Wi-Fi link. */
  #watch(): string[] {
    const { source } = this.live;
    const topics = source.topics();
    const chosen = JSON.stringify(Object.values(this.host.project().calibrations).map(({ setup }) => setup));
    const named = topicViews(source).filter(({ name, isCloud }) => isCloud && chosen.includes(JSON.stringify(name)));
    const lasers = topics.filter(isLaserScan);
    const wanted = new Set([...lidarTopics(topics), ...[...named, ...lasers].map(({ name }) => name)]);
    for (const [name, end] of this.#watched) if (!wanted.has(name)) end();
    this.#watched = new Map([...wanted].map((name) => [name, this.#watched.get(name) ?? source.listen(name)]));
    return lidarTopics(topics).filter((name) => source.feeds.get(name)?.count);
  }

  async #describe(): Promise<void> {
    const { source } = this.live;
    const arriving = this.#watch();
    const described = await this.#thread.describe().catch((error: unknown) => ({ warnings: [messageOf(error)] }));
    if (this.#closed) return;
    // Sensors that appear, or come back, are new data: the tabs check them again.
    const key = sensorTopics(source)
      .filter((name) => !this.#watched.has(name) || source.feeds.get(name)?.count)
      .join();
    const serial = key && key !== this.#sensorsKey ? this.host.nextSerial() : this.sourceView.serial;
    this.#sensorsKey = key;
    this.sourceView = {
      ...this.sourceView,
      ...described,
      serial,
      durationS: 0,
      simulated: source.simulated,
      topics: topicViews(source).sort((a, b) => Math.sign(b.count) - Math.sign(a.count)),
    };
    this.host.onSource();
    this.#timers[1] = setTimeout(() => void this.#describe(), arriving.length > 0 ? DESCRIBE_MS : DESCRIBE_MS / 3);
  }
}
