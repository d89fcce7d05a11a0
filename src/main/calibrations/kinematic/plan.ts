// Checks the steps' names and masks against the robot, and turns them into places and sensors.
import { inNameOrder, type KinematicConfig, type Mask } from '../../../shared/kinematic-config';
import type { Finding } from '../../../shared/result';
import { suggestion } from '../../../shared/suggest';
import type { Model } from './model';
import { listed } from './wording';

export interface PlannedStep {
  name: string;
  output: string;
  useCov: boolean;
  sensors: string[];
  /** Ascending. */
  free: number[];
}

const unique = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

function maskFinding({ file, section, owner, key, length }: Mask, model: Model, era: string): Finding | undefined {
  const unknown = (what: string, word: string, known: string[]): Finding => ({
    code: 'unknown-name',
    severity: 'warning',
    message: `The system has no ${what} "${word}", so naming it in ${file} frees nothing.`,
    advice: suggestion(word, unique(known)),
  });
  const sections = [
    era === 'dh' ? 'dh_chains' : 'chains',
    'tilting_lasers',
    'transforms',
    'rectified_cams',
    'checkerboards',
  ];
  if (!sections.includes(section)) return unknown('section', section, sections);
  const inSection = model.parameters.filter((parameter) => parameter.section === section);
  const owned = inSection.filter((parameter) => parameter.owner === owner);
  if (owned.length === 0)
    return unknown(
      `${section} entry`,
      owner,
      inSection.map((parameter) => parameter.owner),
    );
  const wanted = owned.filter((parameter) => parameter.key === key).length / (key === 'dh' ? 4 : 1);
  if (wanted === 0)
    return unknown(
      `${owner} key`,
      key,
      owned.map((parameter) => parameter.key || 'a list of six flags'),
    );
  if (length === wanted) return undefined;
  return {
    code: 'mask-length',
    severity: 'warning',
    message: `${key ? `${owner}.${key}` : owner} has ${length} ${key === 'dh' ? 'rows' : 'flags'} in ${file}, but takes ${wanted}.`,
    advice:
      length > wanted
        ? `Remove ${length - wanted}; only the first ${wanted} count.`
        : `Add ${wanted - length}; the missing ones count as 0.`,
  };
}

/** A mistake that frees nothing and holds nothing back leaves the verdict alone. */
function graded(finding: Finding, mask: Mask, freed: readonly string[]): Finding {
  const harmless = finding.code === 'unknown-name' && !freed.some((name) => name.startsWith(`${mask.owner}.`));
  return harmless ? { ...finding, severity: 'note' } : finding;
}

/** Free files are copied from one another, mistakes and all, so equal entries are reported once. */
function acrossFiles(masks: readonly Mask[]): Mask[] {
  const alike = new Map<string, Mask[]>();
  for (const mask of masks) {
    const key = JSON.stringify({ ...mask, file: '' });
    if (!alike.get(key)?.push(mask)) alike.set(key, [mask]);
  }
  return Array.from(alike.values(), (same) => {
    const files = unique(same.map(({ file }) => file));
    return { ...same[0], file: files.length > 2 ? `${files[0]} and ${files.length - 1} other files` : listed(files) };
  });
}

export function planSteps(config: KinematicConfig, model: Model): { steps: PlannedStep[]; findings: Finding[] } {
  const known = model.sensors.map(({ id }) => id);
  const freed = config.steps.flatMap(({ free }) => free);
  const findings = acrossFiles(config.masks).flatMap((mask) => {
    const finding = maskFinding(mask, model, config.geometry.era);
    return finding ? graded(finding, mask, freed) : [];
  });
  for (const id of unique(config.steps.flatMap(({ sensors }) => sensors)).filter((each) => !known.includes(each))) {
    const message = `A step uses the sensor "${id}", which is not defined, and goes on without it.`;
    findings.push({ code: 'unknown-name', severity: 'warning', message, advice: suggestion(id, known) });
  }
  const steps = inNameOrder(config.steps).map((step) => ({
    ...step,
    sensors: unique(step.sensors.filter((id) => known.includes(id))),
    free: unique(step.free.flatMap((name) => model.placeOf(name) ?? [])).sort((a, b) => a - b),
  }));
  return {
    steps,
    findings: [...new Map([...config.findings, ...findings].map((each) => [each.message, each])).values()],
  };
}

/** Earlier steps' parameters come first, so that of two which cannot be told apart the later is held. */
export function allTogether(steps: readonly PlannedStep[]): PlannedStep {
  return {
    name: 'All steps together',
    output: steps[steps.length - 1].output,
    useCov: true,
    sensors: unique(steps.flatMap(({ sensors }) => sensors)),
    free: unique(steps.flatMap(({ free }) => free)),
  };
}
