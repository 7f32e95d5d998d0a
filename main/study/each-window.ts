import { analyserFor } from '../../shared/catalogue.ts';
import { InputError } from '../../shared/errors.ts';
import type { ReferenceInput } from '../../shared/reference/read.ts';
import { NO_REFERENCE_CHANNEL } from '../../shared/review/reference.ts';
import type { InputWindow } from '../../shared/window.ts';
import { plansFor } from '../batch/plan.ts';
import { givenOffset } from '../recording/clock/improvement.ts';
import type { OpenRecording } from '../recording/open.ts';
import { referenceInput } from '../recording/reference.ts';
import { type Plan, readWindows, skipEmptyStart, windowCount, windowSpan } from '../recording/windows.ts';
import type { Pool } from '../worker/pool.ts';
import type { Member } from './study.ts';
import type { studyTasks } from './tasks.ts';

export interface Workbench {
  pool: Pool<typeof studyTasks>;
  signal?: AbortSignal;
  /** The share of the present recording that is done. */
  onShare?(share: number): void;
}

export async function planOf(opened: OpenRecording, { request, roles }: Member): Promise<Omit<Plan, 'parameters'>> {
  const [plan] = await plansFor(opened.description, { ...request, modality: roles && 'camera' });
  return { rois: plan.rois, roles: roles ?? plan.roles };
}

/** Hands each window and its reference to `work`, a few at a time. */
export async function eachWindow(
  opened: OpenRecording,
  member: Member,
  given: Plan,
  { pool, signal }: Workbench,
  work: (window: InputWindow, reference: ReferenceInput, index: number) => Promise<void>,
): Promise<void> {
  const plan = { ...given, parameters: skipEmptyStart(opened, given) };
  const needs = analyserFor(plan.parameters.modality).needs(plan.parameters);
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
