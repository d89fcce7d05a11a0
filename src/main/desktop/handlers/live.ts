import { app } from 'electron';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors';
import type { liveRequests } from '../../../shared/ipc/live';
import type { Handlers } from '../../../shared/ipc/request';
import { touching } from '../../project/files';
import { commandRobot } from '../../sources/ros/robot/routines';
import { RVIZ_CONFIGURATION } from '../../workflows/live/broadcast';
import { askForPaths, askWhereToSave, confirmIn, filesOfKind } from '../dialogs';
import { RosChoice } from '../ros-choice';
import type { Desktop } from './desktop';

export function liveHandlers({ window, workstation }: Desktop): Handlers<typeof liveRequests> {
  const choice = new RosChoice(join(app.getPath('userData'), 'ros.json'));
  const confirm = confirmIn(window);
  const inDocuments = (name: string): string => join(app.getPath('documents'), name);

  return {
    'live.offers': () => choice.offers(),
    async 'live.chooseSetup'() {
      const filters = filesOfKind('Setup files', ['bash']);
      const [setup] = await askForPaths(window, {
        title: "Choose a ROS 2 install's or workspace's setup.bash",
        filters,
        properties: ['openFile'],
      });
      await choice.remember({ setup, domainId: (await choice.offers()).suggested?.domainId ?? 0 });
      return choice.offers();
    },
    async 'live.connect'(target) {
      const { installs } = await choice.offers();
      if (!installs.some(({ setup }) => setup === target.setup))
        throw new InputError(`${target.setup} is not among the ROS 2 installs.`);
      await choice.remember(target);
      await workstation.connect(target);
    },
    async 'live.reconnect'() {
      const { driver, link } = workstation.requireLive();
      await driver.halt('Boresight reconnected.');
      await link.supervisor.restart();
    },
    'live.disconnect': () => workstation.disconnect(),
    async 'live.record'({ topics }) {
      const defaultPath = inDocuments(`${new Date().toISOString().slice(0, 19).replace(/\D/g, '-')}.mcap`);
      const path = await askWhereToSave(window, { title: 'Record to', defaultPath, buttonLabel: 'Record' });
      const recorded = await workstation.requireConnection().record(path, topics);
      return { path, messages: recorded.topics.reduce((sum, { count }) => sum + count, 0) };
    },
    'live.stopRecording': () => workstation.requireConnection().stopRecording(),
    'live.broadcast': ({ on }) => workstation.requireConnection().setBroadcasting(on),
    async 'live.saveRviz'() {
      const path = await askWhereToSave(window, {
        title: 'Save the RViz configuration',
        defaultPath: inDocuments('boresight.rviz'),
      });
      await touching('write', path, () => writeFile(path, RVIZ_CONFIGURATION));
    },
    'robot.command': ({ name }) => commandRobot(workstation.requireLive().driver, name, confirm),
    'robot.mode': ({ mode }) => workstation.requireLive().driver.setMode(mode),
    'robot.controller': ({ action }) => workstation.requireLive().driver.chooseAction(action),
    'robot.jogging': ({ on }) =>
      on ? workstation.requireConnection().jogger.enable(confirm) : workstation.connection?.jogger.disable(),
    'robot.hold': (jog) => workstation.requireConnection().jogger.hold(jog),
    'robot.release': () => workstation.connection?.jogger.release(),
  };
}
