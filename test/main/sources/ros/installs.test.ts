import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findInstalls, shellVariables } from '../../../../src/main/sources/ros/install/find';
import { boresight } from '../../../support/cli';
import { temporaryFolders } from '../../../support/folders';

const newFolder = temporaryFolders();

function folderWith(files: Record<string, string>) {
  const folder = newFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
const workspace = (path: string) => ({
  [`${path}/install/setup.bash`]: '',
  [`${path}/install/.colcon_install_layout`]: '',
});

describe.runIf(process.platform === 'linux')('finding ROS 2 with nothing sourced', () => {
  it("puts the shell's own workspace first, and leaves out ROS 1", async () => {
    const root = folderWith({ 'humble/setup.bash': '', 'humble/share/rcl/package.xml': '', 'noetic/setup.bash': '' });
    const home = folderWith({
      ...workspace('ament_ws'),
      ...workspace('dev/other_ws'),
      ...workspace('far/down/robot_ws'),
      '.bashrc':
        'source "$HOME/far/down/robot_ws/install/setup.bash"\r\nexport ROS_DOMAIN_ID=7 # lab\nexport RMW_IMPLEMENTATION=$(pick)',
    });
    const titles = (await findInstalls({ home, root, env: {} })).map(({ title }) => title);
    expect(titles).toEqual(['Workspace robot_ws', 'Workspace ament_ws', 'Workspace other_ws', 'ROS 2 humble']);
    expect(await shellVariables(home)).toEqual({ ROS_DOMAIN_ID: '7' });
    expect(await findInstalls({ home: newFolder(), root: newFolder(), env: {} })).toEqual([]);
  });

  it('refuses a setup file that is missing or sets up no ROS', async () => {
    const folder = folderWith({ 'setup.bash': 'true' });
    for (const [name, cause] of [
      ['setup.bash', 'does not set up ROS 2'],
      ['gone.bash', 'does not exist'],
    ]) {
      const { status, stderr } = await boresight('ros', '--prepare', '--setup', join(folder, name));
      expect([status, stderr]).toEqual([2, expect.stringContaining(`${name} ${cause}`)]);
    }
  });
});
