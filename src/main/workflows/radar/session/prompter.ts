import type { Loss, PairReport } from '../../../../shared/radar';
import type { Prompt } from '../../../../shared/radar-session';
import type { Collector } from '../../../calibrations/radar/collector';
import type { Diagnosis } from '../../../calibrations/radar/detect/diagnose';
import { apart } from '../../../calibrations/radar/detect/track';
import { isEnough } from '../../../calibrations/radar/suggestion';

/** A cause is shown once it has lasted this long, so that the words do not flicker. */
const STEADY_S = 0.4;
const NEWS_S = 2.5;

const say = (cue: string, tone: Prompt['tone'], message: string, advice = ''): Prompt => ({
  cue,
  tone,
  message,
  advice,
});

export const PROMPTS = {
  start: say('Ready', 'idle', 'There is no background yet.', 'Clear the scene and learn it, or load a saved one.'),
  learning: say('Stay out', 'info', 'Learning the empty scene.', 'Keep people and the reflector out of view.'),
  silent: say('No lidar', 'bad', 'No scan has come for some seconds.', "Check the lidar's driver and the network."),
  ended: say('The end', 'idle', 'All of the data has been played.', 'Finish to solve from these pairs.'),
  enough: say('Enough', 'good', 'The pairs meet the goal.', 'Come back and finish. More pairs do no harm.'),
  seen: say('Seen', 'good', 'Both sensors see the reflector.', 'Step away from it, and add the pair.'),
  place: say('Place it', 'info', 'Stand the reflector on the mark, facing the radar.', 'Then step two metres away.'),
};

/** Stages that are part of the work, and no trouble. */
const EXPECTED = ['shape', 'clearance', 'duplicate', 'tracking', 'lidar-returns'];

function newsOf({ status, reason }: PairReport, used: number): Prompt {
  return status === 'rejected'
    ? say('Rejected', 'bad', reason ?? '', 'Check its facing, and try a metre or two away.')
    : say(
        `${used} pair${used === 1 ? '' : 's'}`,
        'good',
        'The pair is added.',
        'Carry the reflector to the next mark.',
      );
}

/** Chooses the one thing that the operator most needs to know. */
export class Prompter {
  /** The latest cause that lasted. */
  loss?: Diagnosis;
  #rising?: { stage: Loss['stage']; sinceS: number };
  #newest = { count: 0, atS: -Infinity };
  #timeS = 0;
  #heardS = 0;

  constructor(private readonly collector: Collector) {}

  /** Call after each cycle, with the number of pairs before it. */
  step(timeS: number, pairsBefore: number): void {
    const { diagnoses, pairs } = this.collector;
    this.#timeS = timeS;
    if (pairs.length > pairsBefore) this.#newest = { count: pairs.length, atS: timeS };
    const loss = diagnoses.find(({ stage }) => stage !== 'duplicate') ?? diagnoses.at(0);
    // A radar that is slower than the lidar is missing from single scans.
    if (loss?.stage === 'radar-data' && this.#rising?.stage !== 'radar-data' && timeS < this.#heardS + 1) return;
    if (loss?.stage !== 'radar-data') this.#heardS = timeS;
    if (loss?.stage !== this.#rising?.stage) this.#rising = loss && { stage: loss.stage, sinceS: timeS };
    if (!this.#rising || timeS - this.#rising.sinceS >= STEADY_S) this.loss = loss;
  }

  get prompt(): Prompt {
    const { detector, estimate, tracker, collecting, pairs, settings } = this.collector;
    if (detector.opening) return { ...PROMPTS.learning, progress: detector.opening.progress };
    if (!detector.learnt) return PROMPTS.start;
    const enough = isEnough(estimate);
    const newest = estimate.reports[this.#newest.count - 1];
    if (newest && this.#timeS - this.#newest.atS < NEWS_S && !enough) return newsOf(newest, estimate.used.length);
    if (enough) return PROMPTS.enough;
    if (tracker.tracks.length > 0) {
      const progress = Math.max(...tracker.tracks.map((track) => track.progress(this.#timeS)));
      return { ...say('Wait', 'info', 'Both sensors see the reflector.', 'Keep away until the sound.'), progress };
    }
    if (!this.loss) return PROMPTS.place;
    const { lidar } = this.loss;
    if (collecting === 'off' && lidar && this.loss.stage === 'tracking') {
      const isTaken = pairs.some((pair) => apart(pair.lidar, lidar) < settings.max_matching_distance);
      return isTaken ? PROMPTS.place : PROMPTS.seen;
    }
    const { headline, message, advice, stage } = this.loss;
    const tone = stage === 'clearance' || !EXPECTED.includes(stage) ? 'warn' : 'info';
    return { ...say(headline, tone, message, advice), stage };
  }
}
