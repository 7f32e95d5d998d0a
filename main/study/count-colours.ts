import { parametersSchema } from '../../shared/contract/analysis.ts';
import type { DesignOf } from '../../shared/contract/study.ts';
import { InputError } from '../../shared/errors.ts';
import { deadColours } from '../../shared/study/colours/dead.ts';
import type { ColourCounts } from '../../shared/study/colours/findings.ts';
import type { CameraWindow } from '../../shared/window.ts';
import type { OpenRecording } from '../recording/open.ts';
import { eachWindow, planOf, type Workbench } from './each-window.ts';
import type { Member } from './study.ts';

export async function countColours(
  opened: OpenRecording,
  member: Member,
  design: DesignOf<'colours'>,
  bench: Workbench,
): Promise<ColourCounts> {
  const { subject, group, roi } = member;
  const counts: ColourCounts = { subject, group, roi, windows: 0, hits: [], dead: { red: 0, green: 0, blue: 0 } };
  const parameters = parametersSchema.parse({ ...design, modality: 'camera', method: 'green' });
  const plan = { ...(await planOf(opened, member)), parameters };
  await eachWindow(opened, member, plan, bench, async (input, reference) => {
    const window = input as CameraWindow;
    const dead = deadColours(window);
    const hits = await bench.pool.run('colours', { window, reference, grid: design });
    if (!hits) return;
    if (counts.windows++ === 0) counts.hits = Array(hits.length).fill(0);
    for (let d = 0; d < hits.length; d++) counts.hits[d] += hits[d];
    for (const colour of dead) if (colour in counts.dead) counts.dead[colour]++;
  });
  if (counts.windows > 0) return counts;
  throw new InputError({
    file: opened.spec.files[0],
    cause: 'No window has both data and a reference rate.',
    remedy: 'Check that the reference overlaps it.',
  });
}
