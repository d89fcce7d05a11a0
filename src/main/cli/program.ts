import { Command } from 'commander';
import { APP_VERSION } from '../project/version';
import { defineAlign } from './commands/align';
import { defineBoard } from './commands/board';
import { defineBodyLive } from './commands/body-live';
import { defineBodyShape } from './commands/body-shape';
import { defineCheck } from './commands/check';
import { defineCamera } from './commands/camera';
import { defineCollect } from './commands/collect';
import { defineDemo } from './commands/demo';
import { defineExport } from './commands/export';
import { defineFleet } from './commands/fleet';
import { defineFloor } from './commands/floor';
import { defineHistory } from './commands/history';
import { defineHandEye } from './commands/hand-eye';
import { defineInfo } from './commands/info';
import { defineKinematic } from './commands/kinematic';
import { defineLive } from './commands/live';
import { defineProject } from './commands/project';
import { defineRadar } from './commands/radar';
import { defineRobot } from './commands/robot';
import { defineRos } from './commands/ros';
import { defineSelfFilter } from './commands/self-filter';
import { defineSimulate } from './commands/simulate';
import { defineSolve } from './commands/solve';
import { defineVerify } from './commands/verify';

/** Each only declares its command, and loads what does the work when it is run. */
const COMMANDS = [
  defineInfo,
  defineAlign,
  defineFloor,
  defineSelfFilter,
  defineBodyShape,
  defineBodyLive,
  defineRadar,
  defineKinematic,
  defineHandEye,
  defineCamera,
  defineCollect,
  defineBoard,
  defineDemo,
  defineExport,
  defineVerify,
  defineCheck,
  defineSolve,
  defineHistory,
  defineFleet,
  defineProject,
  defineRos,
  defineLive,
  defineRobot,
  defineSimulate,
];

export function createProgram(): Command {
  const program = new Command('boresight')
    .description("Calibrates a robot's sensors, and says how far each answer can be trusted.")
    .version(APP_VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'boresight:')) })
    .addHelpText('after', '\nExample:\n  boresight demo demo.boresight');
  for (const define of COMMANDS) define(program);
  return program;
}
