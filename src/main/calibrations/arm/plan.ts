// Proposes what to solve for, and in which steps.
import type { Family } from '../../../shared/arm-review';
import { InputError } from '../../../shared/errors';
import type { ArmSettings } from '../../../shared/settings/arm';
import { suggestion } from '../../../shared/suggest';
import { sixFrom } from '../../numerics/bundle/path';
import type { ArmData, ArmSample, View } from './data';
import { ArmModel, readingOf } from './model';
import type { State } from './problem';
import { findStart, positionOnly } from './start';
import { hasDriverBacklash, isStretch3, withTiltSide } from './stretch';
import { independent } from './structure';

/** How well a marker that the URDF names is taken to sit in its place. */
const MARKER_SIGMA_M = 0.002;

export interface PlannedStep {
  name: string;
  free: number[];
  uses?: (view: View) => boolean;
}

export interface Plan {
  model: ArmModel;
  /** Those with a view, less the excluded. */
  samples: ArmSample[];
  start: State;
  steps: PlannedStep[];
  /** Wanted, but no poses could tell them from the others. */
  redundant: number[];
  unoriented: string[];
  /** What a further family would add to parameters that are already free. */
  more(family: Family, free: readonly number[], state: State): number[];
}

/** A joint stands for its offset, and a fixed joint or a mount for its six numbers. */
export function placesOf(model: ArmModel, name: string): number[] {
  const single = model.find(name) ?? model.find(`${name}.offset`);
  if (single !== undefined) return [single];
  const six = model.find(`${name}.x`);
  return six === undefined ? [] : sixFrom(six);
}

function requirePlaces(model: ArmModel, names: readonly string[] = []): number[] {
  return names.flatMap((name) => {
    const places = placesOf(model, name);
    if (places.length) return places;
    const known = model.parameters.flatMap((parameter) => [parameter.owner, parameter.name]);
    throw new InputError(
      `Nothing between the camera and its target is called "${name}". ${suggestion(name, [...new Set(known)])}`,
    );
  });
}

/** A lone point has no orientation, and a surface is where it is said to be. */
function mountsOf(model: ArmModel, samples: readonly ArmSample[]): number[] {
  const views = samples.flatMap((sample) => sample.views);
  const ofTargets = [...model.targets].flatMap(([name, { at }]) => {
    const seen = views.filter(({ target }) => target.name === name).map(({ measurement }) => measurement);
    if (seen.every(({ kind }) => kind === 'surface')) return [];
    return sixFrom(at).slice(0, seen.every((each) => each.kind === 'points' && each.points.length === 1) ? 3 : 6);
  });
  return [...ofTargets, ...model.of('sensor')];
}

function priorsOf(model: ArmModel, given: ArmData['given']): Map<number, number> {
  const markers = [...model.targets.values()].filter(({ mount }) => mount.place === 'frame');
  const pulls = given
    ? Object.entries(given.priors).flatMap(([name, sigma]) => placesOf(model, name).map((at) => [at, sigma] as const))
    : markers.flatMap(({ at }) =>
        sixFrom(at)
          .slice(0, 3)
          .map((place) => [place, MARKER_SIGMA_M] as const),
      );
  return new Map(pulls);
}

export function makePlan(data: ArmData, settings: ArmSettings): Plan {
  const { robot, given } = data;
  const all = data.samples
    .filter(({ index, views }) => views.length > 0 && !data.exclude?.includes(index))
    .map((sample) =>
      withTiltSide(robot, settings.orientations ? sample : { ...sample, views: sample.views.map(positionOnly) }),
    );
  const model = new ArmModel(robot, all);
  for (const [name, value] of Object.entries(given?.initial ?? {}))
    Object.assign(model.parameters[model.find(name) ?? -1] ?? {}, { initial: value });
  const [freed, held] = [requirePlaces(model, data.free), requirePlaces(model, data.hold)];
  const allowed = (places: readonly number[]): number[] => [...new Set(places)].filter((at) => !held.includes(at));
  const asked = given?.steps.map((step) => ({
    ...step,
    free: allowed([...step.free.flatMap((name) => placesOf(model, name)), ...freed]),
  }));

  const { values, samples, unoriented } = findStart(
    model,
    all,
    model.initial(),
    asked?.flatMap(({ free }) => free) ?? allowed(mountsOf(model, all)),
  );
  const start = { values, noise: new Map<string, number>(), priors: priorsOf(model, given) };
  const isRead = (owner: string): boolean =>
    model.joints.some(
      (joint) => joint.name === owner && samples.some((sample) => readingOf(joint, sample) !== undefined),
    );
  const familyOf = (family: Family): number[] =>
    allowed(model.of(family)).filter(
      (at) => family === 'lens' || family === 'scale' || isRead(model.parameters[at].owner),
    );
  const fresh = (wanted: readonly number[], free: readonly number[], state: State): number[] =>
    independent(
      model,
      samples,
      state,
      free,
      wanted.filter((at) => !free.includes(at)),
    );
  const plan = {
    model,
    samples,
    start,
    unoriented,
    more: (family: Family, free: readonly number[], state: State) => fresh(familyOf(family), free, state),
  };

  const redundant = new Set<number>();
  const widen = (free: number[], wanted: number[]): number[] => {
    const kept = [...free, ...fresh(wanted, free, start)];
    for (const at of wanted) if (!kept.includes(at)) redundant.add(at);
    return kept;
  };
  if (asked) {
    const isMount = (at: number): boolean => ['target', 'sensor'].includes(model.parameters[at].family);
    const steps = asked.map((step) => ({
      ...step,
      free: widen(
        step.free.filter(isMount),
        step.free.filter((at) => !isMount(at)),
      ),
    }));
    return { ...plan, steps, redundant: [...redundant] };
  }

  const steps: PlannedStep[] = [{ name: 'Mounts', free: allowed(mountsOf(model, samples)) }];
  const addStep = (name: string, wanted: number[]): void => {
    const { free } = steps[steps.length - 1];
    const wider = wanted.length ? widen(free, wanted) : free;
    if (wider.length > free.length) steps.push({ name, free: wider });
  };
  const isTurnedBoth = (owner: string): boolean =>
    [1, -1].every((side) => samples.some(({ approach }) => approach[owner] === side));
  const inDriver = (owner: string): boolean => isStretch3(robot) && hasDriverBacklash(owner) && isTurnedBoth(owner);
  addStep('Joint offsets', familyOf('offset'));
  addStep('Gearing', settings.gearing ? familyOf('gearing') : []);
  addStep(
    'Backlash',
    familyOf('backlash').filter((at) => settings.backlash || inDriver(model.parameters[at].owner)),
  );
  addStep('Lens', settings.lens ? familyOf('lens') : []);
  addStep('Chosen parameters', allowed(freed));
  const named = [...redundant];
  // Most of a link's six numbers repeat its neighbours', which is no news.
  addStep('Link mounts', settings.links === 'on' ? familyOf('link') : []);
  return { ...plan, steps, redundant: named };
}
