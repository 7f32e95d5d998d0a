import { analyserFor } from '../../shared/catalogue.ts';
import { type Parameters, parametersSchema } from '../../shared/contract/analysis.ts';
import type { DesignOf } from '../../shared/contract/study.ts';
import { InputError } from '../../shared/errors.ts';
import type { ReferenceInput } from '../../shared/reference/read.ts';
import { NO_REFERENCE_CHANNEL } from '../../shared/review/reference.ts';
import { modalitiesOf } from '../../shared/review/roles.ts';
import type { ColourCounts } from '../../shared/study/colours/findings.ts';
import type { WindowRow } from '../../shared/study/compare/figures.ts';
import type { CameraWindow, InputWindow } from '../../shared/window.ts';
import { plansFor } from '../batch/plan.ts';
import { givenOffset } from '../recording/clock/improvement.ts';
import type { OpenRecording } from '../recording/open.ts';
import { referenceInput } from '../recording/reference.ts';
import { type Plan, readWindows, skipEmptyStart, windowCount, windowSpan } from '../recording/windows.ts';
import type { Pool } from '../worker/pool.ts';
import type { Member } from './study.ts';
import type { MeasuredWindow, studyTasks } from './tasks.ts';
import { runsOf } from './variants.ts';

export interface Workbench {
  pool: Pool<typeof studyTasks>;
  signal?: AbortSignal;
}

async function planOf(opened: OpenRecording, { request, roles }: Member): Promise<Omit<Plan, 'parameters'>> {
  const [plan] = await plansFor(opened.description, { ...request, modality: roles && 'camera' });
  return { rois: plan.rois, roles: roles ?? plan.roles };
}

/** Hands each window and its reference to `work`, a few at a time. */
async function eachWindow(
  opened: OpenRecording,
  member: Member,
  parameters: Parameters,
  { pool, signal }: Workbench,
  work: (window: InputWindow, reference: ReferenceInput, index: number) => Promise<void>,
): Promise<void> {
  const given = { ...(await planOf(opened, member)), parameters };
  const plan = { ...given, parameters: skipEmptyStart(opened, given) };
  const needs = analyserFor(parameters.modality).needs(parameters);
  const spans = Array.from({ length: windowCount(opened, plan) }, (_, index) => windowSpan(plan.parameters, index));
  const { referenceOffsetS: givenS = 0 } = member.request;
  const referenceOffsetS = member.settled ? givenS : givenOffset(opened, givenS).offsetS;
  const running: Promise<void>[] = [];
  let index = 0;
  for await (const { window } of readWindows(opened, plan, spans, needs, { signal })) {
    const reference = await referenceInput(opened, { roles: plan.roles, referenceOffsetS }, window);
    if (!reference)
      throw new InputError({
        file: opened.spec.files[0],
        cause: opened.spec.reference ? NO_REFERENCE_CHANNEL : 'It has no reference to be scored against.',
        remedy: 'Name one in the manifest.',
      });
    running.push(work(window, reference, index++));
    running.at(-1)?.catch(() => {});
    if (running.length > (needs.sequential ? 0 : 2 * pool.threads)) await running.shift();
  }
  await Promise.all(running);
}

export async function compareMember(
  opened: OpenRecording,
  member: Member,
  design: DesignOf<'compare'>,
  bench: Workbench,
): Promise<WindowRow[]> {
  const { subject, group, roi } = member;
  const modalities = design.modality
    ? [design.modality]
    : modalitiesOf(opened.description, (await planOf(opened, member)).roles);
  const runs = modalities.flatMap((modality) => runsOf(design, modality));
  if (runs.length === 0)
    throw new InputError({
      file: opened.spec.files[0],
      cause: 'None of the chosen methods suits it.',
      remedy: 'Add one that does.',
    });
  const rows: WindowRow[] = [];
  for (const { parameters, selectors, ...variant } of runs) {
    const analyser = analyserFor(variant.modality);
    const { sequential } = analyser.needs(parameters);
    const windows: MeasuredWindow[] = [];
    await eachWindow(opened, member, parameters, bench, async (window, reference, index) => {
      const task = { window, parameters, carry: sequential ? (windows[index - 1]?.carry ?? null) : null };
      windows[index] = await bench.pool.run('compare', { task, selectors, reference });
    });
    for (const [i, { start: startS, heartRate }] of analyser.finish(windows, parameters).entries()) {
      const { referenceBpm, measurements } = windows[i];
      for (const measured of measurements)
        rows.push({
          subject,
          group,
          roi,
          ...variant,
          startS,
          referenceBpm,
          ...measured,
          bpm: measured.selector === 'auto' ? heartRate : measured.bpm,
        });
    }
  }
  return rows;
}

export async function countColours(
  opened: OpenRecording,
  member: Member,
  design: DesignOf<'colours'>,
  bench: Workbench,
): Promise<ColourCounts> {
  const { windowS, stepS, toS, grid, directions } = design;
  const counts: ColourCounts = { subject: member.subject, group: member.group, roi: member.roi, windows: 0, hits: [] };
  await eachWindow(
    opened,
    member,
    parametersSchema.parse({ modality: 'camera', method: 'green', windowS, stepS, toS }),
    bench,
    async (window, reference) => {
      const hits = await bench.pool.run('colours', {
        window: window as CameraWindow,
        reference,
        grid: { grid, directions },
      });
      if (!hits) return;
      if (counts.windows++ === 0) counts.hits = Array(hits.length).fill(0);
      for (let d = 0; d < hits.length; d++) counts.hits[d] += hits[d];
    },
  );
  if (counts.windows > 0) return counts;
  throw new InputError({
    file: opened.spec.files[0],
    cause: 'No window has both data and a reference rate.',
    remedy: 'Check that the reference overlaps it.',
  });
}
