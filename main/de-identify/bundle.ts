import type { Parameters } from '../../shared/contract/analysis.ts';
import type { AuditEvent, Change, Decision, Interval, Note, Pin, Signature } from '../../shared/contract/review.ts';
import type { Roi } from '../../shared/contract/roi.ts';
import type { Roles } from '../../shared/review/roles.ts';
import { keyOf, replay, reviewOf } from '../../shared/review/state.ts';
import { EARLIER_FLAWS } from '../signature/check.ts';
import { decodeContent, encodeContent } from '../signature/content.ts';
import { resultsDigest, sealOf } from '../signature/seal.ts';
import { link } from '../store/audit-chain.ts';
import type { StoredAnalysis, StoredReview } from '../store/stored-review.ts';
import { unitName } from './names.ts';
import { ANONYMOUS, Redactor, type RedactorOptions, renamedEstimate } from './redactor.ts';
import { deIdentifiedContent } from './report.ts';

type Copy = Omit<StoredReview, 'events'>;

/** Moments in 1970, which keep the order of the decisions and nothing else. */
function undating(events: AuditEvent[]): (iso: string) => string {
  const stamps = events.flatMap(({ changes }) =>
    changes.flatMap(({ after }) => (after as Partial<Decision> | null)?.at ?? []),
  );
  const ranks = new Map([...new Set(stamps)].sort().map((at, rank) => [at, rank]));
  return (iso) => new Date(ranks.get(iso) ?? 0).toISOString();
}

function deIdentifiedAnalysis({ analysis, windows, waveforms }: StoredAnalysis, redactor: Redactor): StoredAnalysis {
  const rename = redactor.renamer(analysis);
  const renamedWords = (_key: string, value: unknown): unknown => (typeof value === 'string' ? rename(value) : value);
  return {
    analysis: redactor.analysis(analysis),
    windows: windows.map((window) => ({
      ...window,
      estimate: renamedEstimate(window.estimate, rename),
      evidence: JSON.parse(JSON.stringify(window.evidence), renamedWords),
    })),
    waveforms: waveforms.map((waveform) => ({
      ...waveform,
      header: { ...waveform.header, name: 'Chosen component', unit: unitName(waveform.header.unit) },
    })),
  };
}

/** How each kind of value is rebuilt, by the part of its key before the slash. A kind that is not here does not leave. */
function valueRules(
  events: AuditEvent[],
  copy: Copy,
  signature: Signature | null,
  redactor: Redactor,
): Record<string, (value: never, name: string) => unknown> {
  const present = replay(events);
  const same = (value: unknown): unknown => value;
  const reasons = new Set(reviewOf(present).decisions.map(({ reason }) => reason));
  const decision = (value: Decision): Decision => redactor.decision(value, reasons.has(value.reason));
  return {
    ...{ referenceOffsetS: same, blind: same, version: same, restore: same, decision, finding: decision },
    details: () => ANONYMOUS,
    roles: (roles: Roles) => redactor.roles(roles),
    roi: (roi: Roi) => redactor.roi(roi),
    analysis: (parameters: Parameters) => redactor.parameters(parameters),
    source: ({ hash }: { hash: string }, index) => ({ path: copy.recording.sources[Number(index)]?.path, hash }),
    note: (note: Note) =>
      redactor.note(note, (present.get(keyOf.note(note.modality, note)) as Note | null)?.text === note.text),
    interval: (mark: Interval) =>
      redactor.mark(mark, (present.get(keyOf.interval(mark.id)) as Interval | null)?.label === mark.label),
    pin: (pin: Pin) => redactor.pin(pin, (present.get(keyOf.pin(pin.id)) as Pin | null)?.label === pin.label),
    signature: (one: Signature) => (one.version === signature?.version ? signature : redactor.signature(one, false)),
    results(hash: string, id) {
      const stored = copy.analyses.find(({ analysis }) => analysis.id === id);
      return stored ? resultsDigest(stored.windows) : hash;
    },
  };
}

/** Only the standing version is copied. Since its content changes, it is sealed anew. */
function resealed(
  original: StoredReview,
  copy: Copy,
  redactor: Redactor,
): Pick<Copy, 'signedVersions'> & { signature: Signature | null } {
  const { signature } = reviewOf(replay(original.events));
  if (!signature) return { signature, signedVersions: [] };
  const { version, analysisIds } = signature;
  const signed = decodeContent(original.signedVersions.find((one) => one.version === version)?.content, signature);
  if (!signed) return { signature: redactor.signature(signature), signedVersions: [] };
  const content = encodeContent(deIdentifiedContent(signed, redactor));
  return {
    signature: { ...redactor.signature(signature), seal: sealOf(copy, analysisIds, content) },
    signedVersions: [{ version, content }],
  };
}

/** Since its events change, the trail is chained anew. Its first event says so, and carries the original's `flaws`. */
export function deIdentifiedBundle(
  original: StoredReview,
  flaws: string[],
  options: Omit<RedactorOptions, 'undated'>,
): { bundle: StoredReview; freeText: Redactor['freeText'] } {
  const redactor = new Redactor(original.recording, original.events, {
    ...options,
    undated: undating(original.events),
  });
  const copy: Copy = {
    recording: redactor.recording(original.recording),
    analyses: original.analyses.map((stored) => deIdentifiedAnalysis(stored, redactor)),
    signedVersions: [],
  };
  const { signature, signedVersions } = resealed(original, copy, redactor);
  const rules = valueRules(original.events, copy, signature, redactor);
  const neutralKeys: Partial<Record<string, (id: string) => string>> = {
    roi: (id) => keyOf.roi(redactor.roiId(id)),
    interval: (id) => keyOf.interval(redactor.markId(id)),
    pin: (id) => keyOf.pin(redactor.pinId(id)),
  };
  const rebuilt = ({ key, before, after }: Change): Change[] => {
    const [kind] = key.split('/');
    const name = key.slice(kind.length + 1);
    if (!Object.hasOwn(rules, kind)) return [];
    const value = (old: unknown): unknown => (old === null ? null : rules[kind](old as never, name));
    return [{ key: neutralKeys[kind]?.(name) ?? key, before: value(before), after: value(after) }];
  };

  const events: AuditEvent[] = [];
  for (const event of original.events) {
    const isFirst = events.length === 0;
    const carried = isFirst && flaws.length > 0 ? [{ key: EARLIER_FLAWS, before: null, after: flaws }] : [];
    const note = ` (de-identified copy, chained anew${flaws.length > 0 ? '; the original failed its check' : ''})`;
    const summary = event.action === 'import' ? `Imported the recording${note}` : redactor.summary(event);
    const changes = [...event.changes.flatMap(rebuilt), ...carried];
    events.push(link(events.at(-1), { ...redactor.stamp(event), action: event.action, summary, changes }));
  }
  return { bundle: { ...copy, events, signedVersions }, freeText: redactor.freeText };
}
