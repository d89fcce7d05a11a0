import { Option } from 'commander';
import { InputError } from '../../shared/errors';
import type { SelfFilterSetup } from '../../shared/self-filter';
import { resolveSettings } from '../../shared/settings/declare';
import { selfFilterSettings } from '../../shared/settings/self-filter';
import type { Request } from '../workflows/workflow';
import { repeatable, type CommonFlags } from './command';
import { readUrdfFlag, type DescriptionFlags } from './description';
import { openProject } from './in-project';

export interface FilterFlags extends CommonFlags, DescriptionFlags {
  topic?: string[];
  method?: string;
  config?: string;
  sensorFrame?: string;
  boxFrame?: string;
  padding?: string[];
  ignore?: string[];
  urdf?: string;
  project?: string;
}

export const filterOptions = (): Option[] => [
  repeatable('--topic <topic>', 'a PointCloud2 or LaserScan; repeatable (default: all raw lidar topics)'),
  new Option('--method <name>', 'links or box (default: links)'),
  new Option('--config <file>', 'take the settings from a robot_body_filter YAML'),
  new Option('--sensor-frame <frame>', "where the rays start (default: each message's own frame)"),
  new Option('--box-frame <frame>', "the box's axes (default: base_link, or the description's root)"),
  repeatable('--padding <link=metres>', "one link's padding; repeatable"),
  repeatable('--ignore <link>', 'leave a link out of the filter; repeatable'),
];

function paddingOf(text: string): [string, number] {
  const [, link, metres] = /^(.+)=\s*(\d*[.,]?\d+)\s*$/.exec(text) ?? [];
  if (!link) throw new InputError(`--padding takes a link and metres, such as arm_link=0.05, and not "${text}".`);
  return [link.trim(), Number(metres.replace(',', '.'))];
}

/** The YAML first, then `--set`, then the flags that name one thing. */
export async function filterChoices(
  flags: FilterFlags,
): Promise<{ setup: SelfFilterSetup; settings: Record<string, string> }> {
  const { readFilterYaml } = await import('../formats/robot-body-filter');
  const { setup, settings } =
    flags.config === undefined ? { setup: {} as SelfFilterSetup, settings: {} } : await readFilterYaml(flags.config);
  const imported = Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, String(value)]));
  return {
    setup: {
      ...setup,
      ...(flags.sensorFrame && { sensorFrame: flags.sensorFrame }),
      ...(flags.boxFrame && { boxFrame: flags.boxFrame }),
      ...(flags.topic && { topics: flags.topic }),
      ...(flags.padding && { paddingM: { ...setup.paddingM, ...Object.fromEntries(flags.padding.map(paddingOf)) } }),
      ...(flags.ignore && { ignored: [...(setup.ignored ?? []), ...flags.ignore] }),
    },
    settings: { ...imported, ...flags.set, ...(flags.method !== undefined && { method: flags.method }) },
  };
}

/** The flags, over the choices and the accepted results of the project if one is named. */
export async function filterRequest(flags: FilterFlags): Promise<Request<'self-filter'>> {
  const [choices, urdf] = [await filterChoices(flags), await readUrdfFlag(flags)];
  if (flags.project === undefined)
    return { setup: choices.setup, settings: resolveSettings(selfFilterSettings, choices.settings), urdf, basis: {} };
  const project = await openProject(flags.project, { readOnly: true });
  const request = await (
    await import('../workflows/self-filter/project')
  )
    .projectFilter(project, { choices })
    .finally(() => project.close());
  return { ...request, urdf: urdf ?? request.urdf };
}
