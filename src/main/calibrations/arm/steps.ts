// Runs the planned steps, then tries what else might explain the residuals.
import type { Family } from '../../../shared/arm-review';
import type { ArmSettings } from '../../../shared/settings/arm';
import { DEGREE } from '../../../shared/vector';
import { bestBy } from '../../numerics/statistics';
import type { SolveContext } from '../solver';
import { crossValidate, fitStep, type Fit, type FitOptions } from './fit';
import type { Plan, PlannedStep } from './plan';
import type { State } from './problem';
import type { Miss } from './residuals';
import { significant, tryFamilies, type Trial } from './trials';

/** Link mounts can mimic a wrong scale exactly, so they must do clearly better than a simpler cause. */
const SIMPLER_WINS = 0.85;

/** How far out a link of a URDF may be, as 1 sigma. */
export const LINK_DOUBT = { m: 0.002, rad: 0.1 * DEGREE };

export interface Done {
  name: string;
  fit: Fit;
  /** The samples that it set aside, by their index. */
  rejected: number[];
}

export interface Run {
  done: Done[];
  leftOut?: Miss[];
  hints: Trial[];
  /** The last fit again, with every link mount free to be as far out as a URDF's usually is. */
  loose?: Fit;
}

function runStep({ model, samples }: Plan, { name, free, uses }: PlannedStep, state: State, options: FitOptions): Done {
  const seen = uses ? samples.map((sample) => ({ ...sample, views: sample.views.filter(uses) })) : samples;
  const offered = seen.filter(({ views }) => views.length);
  const fit = fitStep(model, offered, free, state, options);
  return { name, fit, rejected: offered.filter((sample) => !fit.used.includes(sample)).map(({ index }) => index) };
}

function runLinks(plan: Plan, before: Fit, trial: Fit, options: FitOptions): Done {
  const { fit } = runStep(plan, { name: '', free: [...trial.free] }, trial, options);
  const kept = significant(
    plan.model,
    fit,
    fit.free.filter((at) => !before.free.includes(at)),
  );
  const free = [...before.free, ...kept];
  const values = fit.values.map((value, at) => (free.includes(at) ? value : before.values[at]));
  return runStep(plan, { name: 'Link mounts', free }, { ...fit, values }, options);
}

function withLooseLinks({ model, more }: Plan, fit: Fit): Fit | undefined {
  const extra = more('link', fit.free, fit);
  const pulls = extra.map((at) => [at, LINK_DOUBT[model.parameters[at].unit === 'rad' ? 'rad' : 'm']] as const);
  const state = { ...fit, priors: new Map([...fit.priors, ...pulls]) };
  return extra.length ? fitStep(model, fit.used, [...fit.free, ...extra], state, { rounds: 0 }) : undefined;
}

export function runSteps(
  plan: Plan,
  settings: ArmSettings,
  mayPropose: boolean,
  { progress, signal }: SolveContext,
): Run {
  const done: Done[] = [];
  const last = (): Fit => done[done.length - 1].fit;
  const thorough = { reject: settings.rejectSamples };
  let fraction = 0.1;
  const report = (stage: string): void => {
    signal?.throwIfAborted();
    progress((fraction += (1 - fraction) / 6), stage);
  };
  plan.steps.forEach((step, at) => {
    report(step.name);
    // A proposed step that the next one widens is only there to start it.
    const isStart = mayPropose && at < plan.steps.length - 1;
    done.push(runStep(plan, step, at ? last() : plan.start, isStart ? { rounds: 1 } : thorough));
  });

  const isTurned = last().used.some(({ approach }) => Object.values(approach).some(Boolean));
  const unasked = (['gearing', 'backlash', 'lens'] as const).filter(
    (family) => !settings[family] && (family !== 'backlash' || isTurned),
  );
  const suspects: Family[] = mayPropose ? ['scale', ...unasked] : [];
  const attempt = (families: Family[]): Trial[] =>
    tryFamilies(plan, families, last(), (family) => report(`Testing for ${family} errors`));
  const trials = attempt(mayPropose && settings.links === 'auto' ? [...suspects, 'link'] : suspects);
  let hints = trials.filter(({ family }) => family !== 'link');
  const linked = trials.find(({ family }) => family === 'link');
  const simpler = bestBy(hints, ({ share }) => -share);
  if (linked && linked.share < SIMPLER_WINS * (simpler?.share ?? Infinity)) {
    done.push(runLinks(plan, last(), linked.fit, thorough));
    hints = [...hints.filter(({ family }) => family === 'scale'), ...attempt(unasked)];
  }
  report('Cross-validating');
  const loose = mayPropose && settings.links === 'auto' ? withLooseLinks(plan, last()) : undefined;
  return { done, hints, loose, leftOut: crossValidate(plan.model, last(), settings.folds) };
}
