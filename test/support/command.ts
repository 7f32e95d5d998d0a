import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const COMMAND = [process.execPath, join(import.meta.dirname, '../../bin/pulsesift')];

/** Runs the built command line in `folder`, with a home of its own there. */
export function pulsesift(folder, ...args) {
  const env = { ...process.env, PULSESIFT_HOME: join(folder, 'home') };
  const { status, stdout, stderr } = spawnSync(COMMAND[0], [COMMAND[1], ...args], {
    cwd: folder,
    env,
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
