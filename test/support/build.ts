import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Tests run the built command, which starts far sooner than its source, so it must never be stale. */
export function setup(): void {
  execFileSync(process.execPath, [join(import.meta.dirname, '../../scripts/build.ts'), 'main']);
}
