// Which sample would shrink the uncertainty of the tool's pose most.
import type { Coverage, Suggestion } from '../../../shared/arm-review';
import type { ArmSettings } from '../../../shared/settings/arm';
import { equationsOf, reduce } from '../../numerics/bundle/normal';
import { Symmetric } from '../../numerics/bundle/symmetric';
import { Random } from '../../numerics/random';
import { spreadOut } from '../../numerics/statistics';
import type { JointValues } from '../../robot/kinematics';
import { candidatesOf, drivesOf, type Drive } from './candidates';
import type { ArmData, ArmSample } from './data';
import { LEAST_SAMPLES } from './findings';
import { fitStep } from './fit';
import { readingOf, unitOf } from './model';
import { makePlan, type Plan } from './plan';
import { buildProblem, isUnplaced, limitOf, type State } from './problem';
import { leversOf, longestView, toolSigma, type Levers, type ToolSigma } from './tool';

const CANDIDATES = 250;
const TOOL_STANCES = 40;
/** A radian at the tool counts as this many metres, so that 1 mm weighs about as much as 0.05°. */
const LEVER_M = 1;
/** Before any sample, a parameter is taken to be known within this many of its limits. */
const PRIOR_LIMITS = 10;

export interface PlannerOptions {
  /** Where the robot is. Left out: at its last sample. */
  from?: JointValues;
  /** The joints that may be moved. Left out: all. */
  movable?: readonly string[];
}

/** Whether the robot can move straight from one pose to another. */
export type IsClear = (from: JointValues, to: JointValues) => boolean;

const doubtOf = ({ sigmaM, sigmaRad }: ToolSigma): number => Math.hypot(sigmaM, LEVER_M * sigmaRad);

function plus(a: Symmetric, b: Symmetric): Symmetric {
  return new Symmetric(
    a.size,
    a.cells.map((value, at) => value + b.cells[at]),
  );
}

/** Holds the information of the samples so far, and adds that of samples yet to be taken. Needs one sample with a view. */
export class PosePlanner {
  readonly plan: Plan;
  readonly state: State;
  readonly candidates: ArmSample[];
  readonly #drives: Drive[];
  readonly #free: number[];
  readonly #levers: Levers;
  readonly #gains = new Map<ArmSample, Symmetric>();
  #information: Symmetric;
  #at: JointValues;

  constructor(data: ArmData, settings: ArmSettings, { from, movable }: PlannerOptions = {}) {
    const { model, samples, steps, start } = (this.plan = makePlan(data, settings));
    this.#free = steps[steps.length - 1].free;
    const fit =
      samples.length >= LEAST_SAMPLES
        ? fitStep(model, samples, this.#free, start, { reject: settings.rejectSamples })
        : undefined;
    this.state = fit ?? start;
    this.#at = from ?? samples[samples.length - 1].joints;
    this.#drives = drivesOf(model, samples, settings.reachDeg);
    const drives = this.#drives.filter(({ joints }) => !movable || movable.includes(joints[0].name));
    // Too few samples cannot place a sensor that the URDF lacks, and so cannot say where it would look.
    const isLost = !fit && model.of('sensor').some((at) => isUnplaced(model, at));
    const count = isLost || drives.length === 0 ? 0 : CANDIDATES;
    this.candidates = candidatesOf(model, samples, this.state.values, {
      drives,
      rest: this.#at,
      count,
      random: new Random(samples.length),
    });
    const view =
      longestView(
        model,
        samples.flatMap(({ views }) => views),
      ) ?? samples[0].views[0];
    this.#levers = leversOf(
      model,
      view,
      spreadOut([...samples, ...this.candidates], TOOL_STANCES),
      this.#free,
      this.state.values,
    );
    this.#information = this.#informationOf(fit?.used ?? samples, this.state);
    this.#free.forEach((at, slot) => this.#information.add(slot, slot, (PRIOR_LIMITS * limitOf(model, at)) ** -2));
  }

  sigma(information = this.#information): ToolSigma {
    const inverse = information
      .copy()
      .eliminate(information.size, () => 0)
      .invert(information.size);
    return toolSigma(this.#levers, (a, b) => inverse.at(a, b));
  }

  coverage(): Coverage {
    const { samples } = this.plan;
    const joints = this.#drives.map(({ joints: [joint], range }): Coverage['joints'][number] => {
      const values = samples.map((sample) => readingOf(joint, sample) ?? 0);
      const { lower = 0, upper = 0 } = joint.limit ?? {};
      const [low, high] = lower < upper ? [lower, upper] : range;
      return {
        name: joint.name,
        unit: unitOf(joint),
        range: [Math.min(low, ...values), Math.max(high, ...values)],
        values,
      };
    });
    return { joints, tool: samples.length >= LEAST_SAMPLES ? this.sigma() : undefined };
  }

  /** Counts the candidate as taken. */
  take(candidate: ArmSample): Suggestion {
    this.#information = plus(this.#information, this.#gainOf(candidate));
    this.candidates.splice(this.candidates.indexOf(candidate), 1);
    this.#at = candidate.joints;
    const moved = this.#drives.flatMap(({ joints }) => joints.map(({ name }) => [name, candidate.joints[name]]));
    return { joints: Object.fromEntries(moved), tool: this.sigma() };
  }

  /** The best next poses, each chosen as if those before it had been taken. */
  suggest(count: number, isClear: IsClear = () => true): Suggestion[] {
    const suggestions: Suggestion[] = [];
    while (suggestions.length < count) {
      const ranked = this.candidates.map((candidate) => ({
        candidate,
        doubt: doubtOf(this.sigma(plus(this.#information, this.#gainOf(candidate)))),
      }));
      const best = ranked
        .sort((a, b) => a.doubt - b.doubt)
        .find(({ candidate }) => isClear(this.#at, candidate.joints));
      if (!best) break;
      suggestions.push(this.take(best.candidate));
    }
    return suggestions;
  }

  #gainOf(candidate: ArmSample): Symmetric {
    // Each joint may arrive from either side.
    const random = new Random(candidate.index);
    const approach = Object.fromEntries(this.plan.model.joints.map(({ name }) => [name, Math.sign(random.gaussian())]));
    const gain =
      this.#gains.get(candidate) ??
      this.#informationOf([{ ...candidate, approach }], { ...this.state, priors: new Map() });
    this.#gains.set(candidate, gain);
    return gain;
  }

  #informationOf(samples: readonly ArmSample[], state: State): Symmetric {
    const problem = buildProblem(this.plan.model, samples, this.#free, state);
    const equations = equationsOf(problem);
    for (const group of equations) group.linearise(problem.values);
    return reduce(equations, this.#free.length, 0).shared;
  }
}
