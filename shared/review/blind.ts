import type { RecordingDescription } from '../contract/recording.ts';
import type { AuditEvent, Blinding } from '../contract/review.ts';
import { hasReference, type Roles } from './roles.ts';

const isDecision = ({ changes }: AuditEvent): boolean => changes.some(({ key }) => /^(decision|finding)\//.test(key));
const startsAnalysis = ({ action, changes }: AuditEvent): boolean =>
  action === 'analyse' && changes.some(({ after }) => after !== null);

/**
 * Undefined where there is no reference, or it was never hidden. The trail does not know what was looked at, so a
 * reference that was not hidden counts as seen.
 */
export function blindingOf(events: AuditEvent[], recording: RecordingDescription, roles: Roles): Blinding | undefined {
  const blinding = { decisions: 0, hidden: 0, unseen: 0, isSeenBeforeAnalysis: false };
  let [isHidden, wasHidden, wasShown] = [false, false, false];
  for (const event of events) {
    const change = event.changes.find(({ key }) => key === 'blind');
    if (change) isHidden = change.after === true;
    wasHidden ||= isHidden;
    wasShown ||= !isHidden;
    blinding.isSeenBeforeAnalysis ||= wasShown && startsAnalysis(event);
    if (!isDecision(event)) continue;
    blinding.decisions++;
    if (isHidden) blinding.hidden++;
    if (!wasShown) blinding.unseen++;
  }
  return wasHidden && hasReference(recording, roles) ? blinding : undefined;
}

/** What the sign dialog, the report and the exports say of it. */
export function blindingText({ decisions, hidden, unseen, isSeenBeforeAnalysis }: Blinding): string {
  const all = decisions === 1 ? 'the one decision' : `all ${decisions} decisions`;
  if (decisions === 0) return 'The reference was hidden for a time, and no decision was made.';
  if (hidden === 0) return 'Not reviewed blind: the reference was hidden for a time, but for no decision.';
  if (unseen === decisions)
    return `Reviewed blind: the reference was hidden from the import on, for ${all}.${isSeenBeforeAnalysis ? ' An analysis was started after it had been shown.' : ''}`;
  if (hidden === decisions)
    return `Not wholly blind: the reference was hidden for ${all}, but could be seen on screen before ${unseen === 0 ? 'the first' : `the last ${decisions - unseen === 1 ? 'one' : decisions - unseen}`}.`;
  const earlier = hidden > unseen ? `, and could be seen on screen before ${hidden - unseen} of those` : '';
  return `Not wholly blind: the reference was hidden for only ${hidden} of ${decisions} decisions${earlier}.`;
}
