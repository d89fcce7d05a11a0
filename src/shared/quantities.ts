// The numbers of any result, in one shape for history, fleets and reports.
import { quantity, type Unit } from './kinematic-review';
import { fromRows, invert, stepBetween, type Pose } from './pose';
import type { Result } from './project';
import { AXES, describeTransform, type Transform } from './result';

export type Answer = Pick<Result, 'transforms' | 'parameters'>;

export interface Named {
  /** "child in parent" for an axis of a transform, and empty for a parameter. */
  group: string;
  name: string;
  unit: Unit;
}

export interface Quantity extends Named {
  value: number;
  /** null: the data does not determine it. 0: an axis that is defined, or a parameter with no sigma. */
  sigma: number | null;
}

export interface Change extends Named {
  from: number;
  to: number;
  /** Turns are about the parent's axes, as sigma is, so this is not always `to` minus `from`. */
  change: number;
  /** Of the change, if the two errors are independent. */
  sigma: number | null;
}

export const ABOUT_TURNS =
  "Turns are about the parent's axes, so for a tilted sensor they are not the plain difference of the angles.";

export const keyOf = ({ group, name }: Named): string => (group ? `${group}: ${name}` : name);
export const groupOf = ({ parent, child }: Pick<Transform, 'parent' | 'child'>): string => `${child} in ${parent}`;

const axesOf = (transform: Transform): Quantity[] =>
  AXES.map((name, axis) => ({
    group: groupOf(transform),
    name,
    unit: axis < 3 ? 'm' : 'rad',
    value: [...transform.xyz, ...transform.rpy][axis],
    sigma: transform.sigma[name],
  }));

const parametersOf = ({ parameters = [] }: Answer): Quantity[] =>
  parameters.map(({ name, unit, value, sigma, status }) => ({
    group: '',
    name,
    unit,
    value,
    sigma: sigma ?? (status === 'determined' ? 0 : null),
  }));

export const quantitiesOf = (answer: Answer): Quantity[] => [
  ...answer.transforms.flatMap(axesOf),
  ...parametersOf(answer),
];

const combined = (a: number | null, b: number | null): number | null =>
  a === null || b === null ? null : Math.hypot(a, b);

/** The six axes of a step, which stays small where roll, pitch and yaw jump: at ±180°, and near a pitch of 90°. */
export function stepAxes(from: Pose, to: Pose): number[] {
  const { translation, rotation } = stepBetween(from, to);
  return [...translation, ...rotation];
}

export function transformChanges(from: Transform, to: Transform): Change[] {
  const [step, later] = [stepAxes(fromRows(from.matrix), fromRows(to.matrix)), axesOf(to)];
  return axesOf(from).map(({ value, sigma, ...named }, axis) => ({
    ...named,
    from: value,
    to: later[axis].value,
    change: step[axis],
    sigma: combined(sigma, later[axis].sigma),
  }));
}

/** The same two frames, measured either way round. Turned round, its sigma is along other axes, and so unknown. */
function counterpart({ parent, child }: Transform, { transforms }: Answer): Transform | undefined {
  const same = transforms.find((other) => other.parent === parent && other.child === child);
  const opposite = transforms.find((other) => other.parent === child && other.child === parent);
  if (same || !opposite) return same;
  const unknown = { x: null, y: null, z: null, roll: null, pitch: null, yaw: null };
  return describeTransform(parent, child, invert(fromRows(opposite.matrix)), unknown);
}

/** Every number that two results share. */
export function changesBetween(from: Answer, to: Answer): Change[] {
  const later = new Map(parametersOf(to).map((each) => [each.name, each]));
  return [
    ...from.transforms.flatMap((transform) => {
      const other = counterpart(transform, to);
      return other ? transformChanges(transform, other) : [];
    }),
    ...parametersOf(from).flatMap(({ value, sigma, ...named }) => {
      const other = later.get(named.name);
      if (other?.unit !== named.unit) return [];
      return {
        ...named,
        from: value,
        to: other.value,
        change: other.value - value,
        sigma: combined(sigma, other.sigma),
      };
    }),
  ];
}

/** As the floor's x, y and yaw are. */
export const isDefined = ({ group, sigma }: Pick<Quantity, 'group' | 'sigma'>): boolean => sigma === 0 && group !== '';

/** How many sigma a change is, where it has one. */
export const sigmasOf = ({ change, sigma }: Pick<Change, 'change' | 'sigma'>): number | undefined =>
  sigma ? Math.abs(change) / sigma : undefined;

export function sigmaText({ sigma, unit, group }: Pick<Quantity, 'sigma' | 'unit' | 'group'>): string {
  if (sigma === null) return 'not determined';
  if (sigma === 0) return group ? 'by definition' : '';
  const text = quantity(sigma, unit);
  // An error bar never reads as zero.
  return /[1-9]/.test(text) ? `± ${text}` : `± ${text.replace(/0(?!.*0)/, '1')}`;
}

export function signed(value: number, unit: Unit): string {
  const text = quantity(value, unit);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}
