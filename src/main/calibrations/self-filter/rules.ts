import type { SelfFilterSetup } from '../../../shared/self-filter';
import type { SelfFilterSettings } from '../../../shared/settings/self-filter';
import type { ShapeTest } from '../../numerics/shape-set';
import type { Part } from '../../robot/parts';

export interface Rules {
  setup: SelfFilterSetup;
  settings: SelfFilterSettings;
}

/** The selectors that name a part, strongest first. */
const selectorsOf = ({ link, index, name }: Part): string[] => [
  ...(name ? [`${link}::${name}`] : []),
  `${link}::${index}`,
  ...(name ? [`*::${name}`] : []),
  link,
];

const isListed = (part: Part, list: readonly string[] = []): boolean =>
  selectorsOf(part).some((selector) => list.includes(selector));

function valueFor(part: Part, table: Readonly<Record<string, number>> = {}): number | undefined {
  const selector = selectorsOf(part).find((each) => Object.hasOwn(table, each));
  return selector === undefined ? undefined : table[selector];
}

/** Whether a part takes part in the test whose own list of exceptions is given. */
export const isUsed = (part: Part, { only, ignored }: SelfFilterSetup, exceptions?: readonly string[]): boolean =>
  (!only?.length || isListed(part, only)) && !isListed(part, ignored) && !isListed(part, exceptions);

/** Misspelt, most likely. */
export function unmatchedSelectors(parts: readonly Part[], links: readonly string[], setup: SelfFilterSetup): string[] {
  const known = new Set([...links, ...parts.flatMap(selectorsOf)]);
  const { paddingM, scale, shadowPaddingM, shadowScale, only, ignored, ignoredInside, ignoredBox } = setup;
  const named = [
    Object.keys({ ...paddingM, ...scale, ...shadowPaddingM, ...shadowScale }),
    only,
    ignored,
    ignoredInside,
    ignoredBox,
  ];
  return [...new Set(named.flatMap((list) => list ?? []))].filter((selector) => !known.has(selector));
}

/** What is asked of a part: one test, two where its shadow is scaled otherwise, or none. */
export function testsOf(part: Part, { setup, settings }: Rules, sensorLink?: string): ShapeTest[] {
  const value = (name: 'paddingM' | 'scale' | 'shadowPaddingM' | 'shadowScale'): number =>
    valueFor(part, setup[name]) ?? settings[name];
  const { shape } = part;
  const holds = settings.insideTest && isUsed(part, setup, setup.ignoredInside);
  const shades = settings.shadowTest && part.link !== sensorLink && isUsed(part, setup, setup.ignoredShadow);
  const inside = holds ? [{ shape, scale: value('scale'), paddingM: value('paddingM') }] : [];
  const shadow = shades ? [{ shape, scale: value('shadowScale'), shadowPaddingM: value('shadowPaddingM') }] : [];
  return holds && inside[0].scale === shadow.at(0)?.scale ? [{ ...inside[0], ...shadow[0] }] : [...inside, ...shadow];
}
