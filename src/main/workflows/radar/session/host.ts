import { InputError, messageOf } from '../../../../shared/errors';
import { MOST_PAIRS, placementWords } from '../../../../shared/radar';
import type { SessionOrder, SessionStatus, SessionView } from '../../../../shared/radar-session';
import type { Outcome } from '../../../../shared/result';
import type { Take } from '../../../../shared/source';
import { DEGREE } from '../../../../shared/vector';
import { apart } from '../../../calibrations/radar/detect/track';
import { formatBackground, readBackground } from '../../../formats/radar/background-file';
import { parsePairFile } from '../../../formats/radar/pair-file';
import type { RawMessage } from '../../../formats/recording';
import { readTextFile } from '../../../formats/text';
import { taskContext } from '../../../jobs/job';
import { writeAtomically } from '../../../project/files';
import type { NewCapture } from '../../../project/project';
import { pairLogSource } from '../../../sources/pair-log';
import { momentSource, type Moment } from '../../../sources/ros/live/moment';
import { recordCapture } from '../../capture';
import { refuseErrors } from '../../lidars/select';
import { openSource } from '../../sources';
import type { Reading, Request } from '../../workflow';
import { contextOf, logOf } from '../collect';
import { frameAssembler } from '../frames';
import { writePairs } from '../pairs';
import { openRadarRig } from '../rig';
import type { Output } from '../ros/names';
import { outputOf } from '../ros/outputs';
import type { SensorTopics } from '../topics';
import { Player } from './player';
import { PROMPTS } from './prompter';
import { Session } from './session';

export interface SessionInput {
  /** Live data starts from a moment that holds a message of each sensor. */
  data: Take | Moment;
  request: Request<'radar'>;
}

const SILENT_MS = 3000;
const SAME_PAIR_M = 1e-3;

/** A session with its data and its files. It runs in a thread of its own, and these methods are all that main may ask. */
export class SessionHost {
  readonly #player?: Player;
  readonly #assemble: ReturnType<typeof frameAssembler>;
  #fedMs = performance.now();
  /** Why the data could not be read to its end. */
  #problem?: string;

  private constructor(
    private readonly session: Session,
    private readonly reading: Reading,
    private readonly input: SessionInput,
    onChange: () => void,
  ) {
    this.#assemble = frameAssembler(session.open.topics, reading.source.startNs);
    if ('messages' in input.data) return;
    const player = (this.#player = new Player(reading));
    void player
      .play(session.open.topics, (frame) => {
        session.step(frame);
        onChange();
      })
      .catch((error: unknown) => ([this.#problem, player.ended] = [messageOf(error), true]))
      .then(() => player.ended && session.collector.finish())
      .then(onChange);
  }

  static async open(input: SessionInput, onChange: () => void): Promise<SessionHost> {
    const { data, request } = input;
    const reading =
      'messages' in data ? { source: momentSource(data) } : { source: await openSource(data.source), span: data.span };
    const open = await openRadarRig(reading, request);
    refuseErrors(open.findings.filter(({ severity }) => severity === 'error'));
    return new SessionHost(new Session(open, request.settings), reading, input, onChange);
  }

  topics(): SensorTopics {
    return this.session.open.topics;
  }

  status(): SessionStatus {
    const player = this.#player;
    const playing = player && { share: player.share, speed: player.speed, ended: player.ended };
    return { ...this.session.status, playing };
  }

  /** Takes live messages, the last of them a scan, and gives a message for each of the wanted outputs. */
  feed(messages: readonly RawMessage[], wanted: readonly Output[]): (Uint8Array | object | undefined)[] {
    try {
      for (const frame of messages.flatMap((message) => this.#assemble(message) ?? [])) this.session.step(frame);
      [this.#fedMs, this.#problem] = [performance.now(), undefined];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#problem = error.message;
    }
    return wanted.map((output) => outputOf(output, this.session));
  }

  order(order: SessionOrder): void {
    if (order.op !== 'play') this.session.obey(order);
    else if (this.#player) this.#player.speed = order.speed;
  }

  view(known: Parameters<Session['view']>[0]): SessionView {
    const view = { ...this.session.view(known), status: this.status() };
    if (this.#problem) return { ...view, prompt: { cue: 'Bad data', tone: 'bad', message: this.#problem, advice: '' } };
    if (this.#player?.ended && !view.status.enough) return { ...view, prompt: PROMPTS.ended };
    return !this.#player && performance.now() - this.#fedMs > SILENT_MS ? { ...view, prompt: PROMPTS.silent } : view;
  }

  nextWords(): string {
    const { suggestion, status } = this.session;
    if (status.enough) return 'That is enough.';
    if (!suggestion) return 'Put the next reflector in a new place.';
    const azimuthDeg = Math.round(suggestion.azimuthRad / DEGREE);
    return `Put the next reflector ${placementWords({ ...suggestion, azimuthDeg })}.`;
  }

  async saveBackground(path: string): Promise<void> {
    const { learnt, backgrounds } = this.session.collector.detector;
    if (!learnt) throw new InputError(`${path} was not written, because the background is not complete.`);
    const points = { lidar: backgrounds.lidar.centres(), radar: backgrounds.radar.centres() };
    await writeAtomically(path, formatBackground(points));
  }

  async loadBackground(path: string): Promise<void> {
    this.session.restoreBackground(await readBackground(path));
  }

  savePairs(path: string): Promise<void> {
    const { estimate, rig } = this.session.collector;
    return writePairs(estimate.reports, { lidar: rig.lidar.frame, radar: rig.radar.frame }, path);
  }

  /** Adds those of the file that are not here already. */
  async loadPairs(path: string): Promise<void> {
    const { pairs, frames } = parsePairFile(await readTextFile(path), path);
    const { collector } = this.session;
    for (const sensor of ['lidar', 'radar'] as const) {
      const [named, own] = [frames[sensor], collector.rig[sensor].frame];
      if (named && named !== own) throw new InputError(`${path}: its ${sensor} is ${named}, but this one is ${own}`);
    }
    const present = collector.pairs.filter(({ choice }) => choice !== 'deleted');
    const added = pairs.filter(({ lidar }) => present.every((pair) => apart(pair.lidar, lidar) > SAME_PAIR_M));
    if (collector.pairs.length + added.length > MOST_PAIRS) {
      throw new InputError(`${path}: with its pairs there would be more than the limit of ${MOST_PAIRS}`);
    }
    collector.setPairs([...collector.pairs, ...added]);
  }

  /** Ends the collecting, and gives the answer. */
  conclude(): Outcome {
    this.#player?.stop();
    this.session.collector.collect('off');
    this.session.collector.settle();
    return this.session.solved.solution.outcome;
  }

  async record(path: string): Promise<NewCapture> {
    const { source, span } = this.reading;
    const { collector, open } = this.session;
    const stored = pairLogSource(logOf(collector, open), source, await contextOf(source, open));
    return { ...(await recordCapture('radar', { source: stored }, this.input.request, path, taskContext({}))), span };
  }

  close(): Promise<void> {
    this.#player?.stop();
    return this.reading.source.close();
  }
}
