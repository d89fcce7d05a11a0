// Two large lidars, recorded in the real window while it draws them. BORESIGHT_SOAK_MINUTES sets the length.
import { execFileSync } from 'node:child_process';

export function run() {
  const env = { BORESIGHT_SOAK_MINUTES: '10', ...process.env };
  execFileSync(process.execPath, ['scripts/test.js', '--e2e', 'live-soak'], { env, stdio: 'inherit' });
}
