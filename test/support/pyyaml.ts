import { execFileSync } from 'node:child_process';

// Whatever JSON cannot hold, such as a date made from an unquoted timestamp, shows up as { python: its type }.
const SCRIPT = `
import json, sys, yaml
print(json.dumps(yaml.safe_load(sys.stdin.buffer), default=lambda value: {'python': type(value).__name__}))
`;

/** Parses YAML as the robot does. */
export function loadWithPyYaml(text: string) {
  const python = process.env.BORESIGHT_PYTHON ?? 'python3';
  return JSON.parse(execFileSync(python, ['-c', SCRIPT], { input: text, encoding: 'utf8' }));
}
