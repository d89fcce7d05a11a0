import { InputError } from '../../../../shared/errors';
import type { Pair, Suggestion } from '../../../../shared/radar';
import type { SessionOrder, SessionStatus, SessionView } from '../../../../shared/radar-session';
import type { RadarSettings } from '../../../../shared/settings/radar';
import { Collector } from '../../../calibrations/radar/collector';
import { Detector, type Cycle, type Frame } from '../../../calibrations/radar/detect/detector';
import { solveRadar, type RadarSolution } from '../../../calibrations/radar/solve';
import { isEnough, suggestPlacement } from '../../../calibrations/radar/suggestion';
import type { BackgroundPoints } from '../../../formats/radar/background-file';
import { logOf } from '../collect';
import { stageOf } from '../review';
import type { OpenRig } from '../rig';
import { Prompter } from './prompter';
import { backgroundOf, markOf, sightsOf } from './scene';

/** A request for one pair gives up after this many track lifetimes. */
const PATIENCE_LIFETIMES = 3;

/** A calibration in progress, scan by scan and under somebody's orders. */
export class Session {
  readonly collector: Collector;
  readonly prompter: Prompter;
  /** Its scan is gone once the next has come. */
  cycle?: Cycle;
  #askedS?: number;
  #gaveUp?: string;
  #backgroundVersion = 1;
  #solved?: { pairs: readonly Pair[]; version: number; solution: RadarSolution };
  #suggested?: { pairs: readonly Pair[]; learnt: unknown; suggestion?: Suggestion };

  constructor(
    readonly open: OpenRig,
    settings: RadarSettings,
  ) {
    this.collector = new Collector(new Detector(open.rig, settings), open.rig, settings);
    this.prompter = new Prompter(this.collector);
  }

  step(frame: Frame): void {
    const { collector, cycle: last } = this;
    const { detector, pairs } = collector;
    const wasLearning = detector.opening !== undefined;
    this.cycle = detector.process(frame);
    collector.step(this.cycle);
    this.prompter.step(frame.timeS, pairs.length);
    const isNewSecond = Math.floor(frame.timeS) !== Math.floor(last?.timeS ?? -1);
    if (wasLearning && (isNewSecond || detector.learnt)) this.#backgroundVersion++;
    if (collector.collecting !== 'once' || !detector.learnt) return;
    if (frame.timeS - (this.#askedS ??= frame.timeS) < PATIENCE_LIFETIMES * collector.settings.timeout_thresh) return;
    const { loss } = this.prompter;
    if (!collector.addedOnce)
      this.#gaveUp = `No pair was added. ${loss ? `${loss.message} ${loss.advice}` : ''}`.trim();
    collector.collect('off');
  }

  obey(order: Exclude<SessionOrder, { op: 'play' }>): void {
    const { collector } = this;
    if (order.op === 'learn') {
      collector.detector.learnBackground();
      collector.collect(collector.collecting);
      this.#backgroundVersion++;
    } else if (order.op === 'collect') {
      collector.collect(order.collecting);
      [this.#askedS, this.#gaveUp] = [undefined, undefined];
    } else this.#choose(order.index, order.op);
  }

  /** A deleted pair that is restored is judged afresh. A rejected one is then kept against that judgement. */
  #choose(index: number, op: 'delete' | 'restore'): void {
    const { pairs } = this.collector;
    if (index >= pairs.length) throw new InputError(`There is no pair ${index}.`);
    const choice = op === 'delete' ? 'deleted' : pairs[index].choice === 'deleted' ? undefined : 'kept';
    this.collector.setPairs(pairs.with(index, { ...pairs[index], choice }));
  }

  restoreBackground(points: BackgroundPoints): void {
    this.collector.detector.restoreBackground(points);
    this.#backgroundVersion++;
  }

  get status(): SessionStatus {
    const { detector, collecting, estimate } = this.collector;
    return {
      background: detector.learnt ? 'learnt' : detector.opening ? 'learning' : 'none',
      collecting,
      pairs: estimate.reports.map(({ status }) => status),
      solved: estimate.answer !== undefined && estimate.findings.every(({ severity }) => severity !== 'error'),
      enough: isEnough(estimate),
      gaveUp: this.#gaveUp,
    };
  }

  /** Cross-validation is done once for each set of pairs. */
  get solved(): { version: number; solution: RadarSolution } {
    const { pairs, settings } = this.collector;
    if (this.#solved?.pairs !== pairs) {
      const solution = solveRadar(logOf(this.collector, this.open), settings);
      this.#solved = { pairs, solution, version: (this.#solved?.version ?? 0) + 1 };
    }
    return this.#solved;
  }

  get suggestion(): Suggestion | undefined {
    const { pairs, estimate, detector } = this.collector;
    const { learnt } = detector;
    if (this.#suggested?.pairs !== pairs || this.#suggested.learnt !== learnt) {
      const isWanted = learnt && !isEnough(estimate) && (estimate.problem.hasGuess || estimate.answer);
      const suggestion = isWanted ? suggestPlacement(estimate, (pair) => this.collector.isFree(pair)) : undefined;
      this.#suggested = { pairs, learnt, suggestion };
    }
    return this.#suggested.suggestion;
  }

  view(known: { background: number; solution: number }): SessionView {
    const { collector, cycle, suggestion } = this;
    const stage = stageOf(collector.rig, collector.estimate);
    const { version, solution } = this.solved;
    const { outcome, plots } = solution;
    return {
      status: this.status,
      prompt: this.prompter.prompt,
      stage,
      background: {
        version: this.#backgroundVersion,
        points: known.background === this.#backgroundVersion ? undefined : backgroundOf(collector),
      },
      ...sightsOf(collector, cycle),
      next: suggestion && markOf(suggestion, stage, cycle),
      solution: { version, latest: known.solution === version ? undefined : { outcome, plots } },
    };
  }
}
