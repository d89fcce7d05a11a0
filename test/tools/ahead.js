// Does the named parts of the tests' set-up, which `npm test` would otherwise do one after another.
import { electronEnvironment, electronPackages, pythonWithYaml, rosRuntime, rosSetup } from './environment.js';

const PARTS = {
  system: electronPackages,
  ros: rosRuntime,
  python: pythonWithYaml,
  /** Needs the npm packages. */
  electron: electronEnvironment,
  /** Needs the build. */
  'ros-client': rosSetup,
};

for (const name of process.argv.slice(2)) PARTS[name]();
