import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { commandsPage, settingsPage } from '../../tools/reference';

it.each([
  ['commands.md', commandsPage],
  ['settings.md', settingsPage],
])('docs/%s is current (npm run docs renews it)', async (name, page) => {
  const filepath = join(import.meta.dirname, '../../../docs', name);
  await expect(await format(page(), { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
});
