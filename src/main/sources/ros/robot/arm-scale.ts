/** The Stretch 4's hardware driver divides the extension by five among four segments. Other revisions divide by four. */
const CANDIDATES = [1, 1.25];
const AGREEMENT = 0.05;
/** Below these readings, noise at rest or delay in motion could turn one candidate into the other. */
const LEAST_STILL_M = 0.03;
const LEAST_MOVING_M = 0.12;
const MOVING_VOTES = 5;
const STEADY_M = 0.0002;

/** Learns what the arm's reported extension must be multiplied by, from the true one in a goal's feedback. */
export class ArmScale {
  factor?: number;
  /** It was measured at rest, where no delay can mislead. */
  #certain = false;
  #lastTrueM = NaN;
  #votes: (number | undefined)[] = [];

  observe(trueM: number, reportedM: number, reportedStill: boolean): void {
    // Feedback that was held up may tell of a move that has ended.
    const still = reportedStill && Math.abs(trueM - this.#lastTrueM) < STEADY_M;
    this.#lastTrueM = trueM;
    if (reportedM < (still ? LEAST_STILL_M : LEAST_MOVING_M)) return;
    const vote = CANDIDATES.find((factor) => Math.abs(trueM / reportedM / factor - 1) < AGREEMENT);
    this.#votes = [...this.#votes, vote].slice(-MOVING_VOTES);
    const agreed = this.#votes.length === MOVING_VOTES && this.#votes.every((other) => other === vote);
    if (vote && (still || (agreed && !this.factor))) this.factor = vote;
    if (vote && still) this.#certain = true;
  }

  /** Whether a factor that has not been ruled out would put the arm there. */
  mayBeAt(targetM: number, reportedM: number, withinM: number): boolean {
    return !this.#certain && CANDIDATES.some((factor) => Math.abs(factor * reportedM - targetM) <= withinM);
  }

  /** The least and the most that a reading may stand for. */
  bounds(reportedM: number): [number, number] {
    const values = (this.factor ? [this.factor] : CANDIDATES).map((factor) => factor * reportedM);
    return [Math.min(...values), Math.max(...values)];
  }
}
