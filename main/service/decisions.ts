import type { Analysis, Estimate } from '../../shared/contract/analysis.ts';
import type { Decision, Edit } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { accepted, rejected, withBeats, withComponent } from '../../shared/review/decide.ts';
import { carriedTo, heldRejections } from '../../shared/review/rejections.ts';
import { keyOf, reviewOf } from '../../shared/review/state.ts';
import { counted } from '../../shared/text/format.ts';
import { windowSpan } from '../recording/windows.ts';
import { getAnalysis, putWaveforms } from '../store/analyses.ts';
import { packWaveform } from '../store/waveform.ts';
import { stampNow, valuesOf } from './audit.ts';
import type { Context } from './context.ts';
import { windowDetail } from './inspection.ts';
import { judgedWindows } from './judging.ts';

export interface Effect {
  summary: string;
  values: [key: string, value: unknown][];
}

type WindowEdit = Extract<Edit, { kind: 'decide' | 'choose' | 'beats' | 'note' }>;

const VERBS = { accept: 'Accepted', reject: 'Rejected', clear: 'Cleared the decision on' };

async function chooseComponent(
  context: Context,
  analysis: Analysis,
  index: number,
  id: string,
  base: Decision,
): Promise<{ decision: Decision; label: string }> {
  const { components, fs } = await windowDetail(context, analysis, index);
  const component = components.find((candidate) => candidate.id === id);
  if (!component)
    throw new InputError({ cause: `This window has no component ${id}.`, remedy: 'Choose one from its list.' });
  const waveform = packWaveform({
    name: component.label,
    unit: 'a.u.',
    startS: base.start,
    fs,
    samples: component.samples,
  });
  putWaveforms(context.database, analysis.id, [{ index, component: id, ...waveform }]);
  return { decision: withComponent(base, component), label: component.label };
}

/** What an edit of one or more windows does to the review. */
export async function windowEffect(context: Context, recordingId: string, edit: WindowEdit): Promise<Effect> {
  const analysis = getAnalysis(context.database, edit.analysisId);
  const estimates = new Map(judgedWindows(context, analysis).map(({ index, estimate }) => [index, estimate]));
  const estimateAt = (index: number): Estimate => {
    const estimate = analysis.recordingId === recordingId ? estimates.get(index) : undefined;
    if (!estimate)
      throw new InputError({
        cause: `Window ${index + 1} has no result yet.`,
        remedy: 'Let the analysis reach it first.',
      });
    return estimate;
  };
  const stamp = stampNow(context);
  const values = valuesOf(context, recordingId);
  const key = (index: number): string => keyOf.decision(analysis.id, index);
  const { modality } = analysis.parameters;
  const spans = Array.from({ length: analysis.windowCount }, (_, index) => windowSpan(analysis.parameters, index));
  const held = heldRejections(
    analysis.id,
    spans,
    reviewOf(values).decisions.filter((one) => one.modality === modality),
  );
  const own = (index: number): Decision | null => (values.get(key(index)) as Decision | undefined) ?? null;
  const standing = (index: number): Decision | null => held[index]?.at(0) ?? own(index);
  /** Takes back the other analyses' rejections of these windows. Further windows that they held for keep them. */
  const lifting = (indices: number[]): Effect['values'] => {
    const [freed, lifted] = [new Set(indices), new Set<unknown>(indices.flatMap((index) => held[index] ?? []))];
    const kept = held.flatMap((rejections, index): Effect['values'] => {
      const rejection = rejections.find((one) => lifted.has(one));
      const isKept = rejection && !freed.has(index) && own(index)?.verdict !== 'rejected';
      return isKept ? [[key(index), carriedTo(spans[index], analysis.id, rejection)]] : [];
    });
    return [
      ...[...values].flatMap(([name, value]): Effect['values'] => (lifted.has(value) ? [[name, null]] : [])),
      ...kept,
    ];
  };
  const automatic = (index: number): Decision => accepted(analysis, estimateAt(index), stamp);
  const named = (index: number): string => `the window ${estimateAt(index).start}-${estimateAt(index).end} s`;
  const where = (indices: number[]): string => {
    const runs = indices.filter((index, i) => indices[i - 1] !== index - 1).length;
    if (runs !== 1) return ` in ${runs} stretches`;
    return ` at ${estimateAt(indices[0]).start}-${estimateAt(indices[indices.length - 1]).end} s`;
  };

  switch (edit.kind) {
    case 'decide': {
      // Accepting a range must not undo the overrules and rejections inside it.
      const indices =
        edit.verdict === 'accept' && edit.windows.length > 1
          ? edit.windows.filter((index) => !standing(index))
          : edit.windows;
      const together = edit.windows.length > 1 ? edit.windows.length : undefined;
      const decide = {
        accept: (index: number) => ({ ...automatic(index), together }),
        reject: (index: number) => ({
          ...rejected(automatic(index), own(index)),
          together,
          reason: edit.reason || undefined,
        }),
        clear: () => null,
      }[edit.verdict];
      return {
        summary: `${VERBS[edit.verdict]} ${together ? `${counted(indices.length, 'window')} at once${where(indices)}` : named(indices[0])}`,
        values: [
          ...indices.map((index): [string, unknown] => [key(index), decide(index)]),
          ...lifting(edit.verdict === 'reject' ? [] : indices),
        ],
      };
    }
    case 'choose': {
      const { decision, label } = await chooseComponent(
        context,
        analysis,
        edit.window,
        edit.component,
        automatic(edit.window),
      );
      return {
        summary: `Chose ${label} for ${named(edit.window)}`,
        values: [[key(edit.window), decision], ...lifting([edit.window])],
      };
    }
    case 'beats': {
      const edited = edit.into ? [edit, edit.into] : [edit];
      const decisions = edited.map(({ window, beats }): [string, Decision] => {
        const before = standing(window);
        const base = before && before.verdict !== 'rejected' ? { ...before, ...stamp } : automatic(window);
        return [key(window), withBeats(base, beats)];
      });
      const indices = edited.map(({ window }) => window);
      return {
        summary: `Edited the beats of ${indices.map(named).join(' and ')}`,
        values: [...decisions, ...lifting(indices)],
      };
    }
    case 'note': {
      const { start, end } = estimateAt(edit.window);
      const note = edit.text.trim() ? { modality, start, end, text: edit.text } : null;
      return {
        summary: `${note ? 'Wrote a' : 'Removed the'} note on ${named(edit.window)}`,
        values: [[keyOf.note(modality, { start, end }), note]],
      };
    }
  }
}
