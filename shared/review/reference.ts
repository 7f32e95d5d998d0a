import { overlaps } from '../beats/spans.ts';
import type { Channel, ChannelRole, RecordingDescription, RecordingSpec } from '../contract/recording.ts';
import type { Review, ReviewedWindow } from '../contract/review.ts';
import { counted } from '../text/format.ts';
import type { Roles } from './roles.ts';

export type ReferenceKind = 'ecg' | 'ppg' | 'rate';

/** Best first. */
const KINDS: [ChannelRole, ReferenceKind][] = [
  ['reference-ecg', 'ecg'],
  ['reference-ppg', 'ppg'],
  ['reference-rate', 'rate'],
];
const READ_AS: Record<ReferenceKind, string> = { ecg: 'an ECG', ppg: 'a pulse wave', rate: 'a rate' };

export const CALLS_ITSELF_REFERENCE = /\bref/i;

/** The one channel that scores the result, unless there are annotated beats. */
export function referenceAmong<One extends Channel>(
  all: One[],
  roles: Roles,
): { channel: One; kind: ReferenceKind } | null {
  for (const [role, kind] of KINDS) {
    const channels = all.filter(({ id }) => roles[id] === role);
    const named = (pattern: RegExp): One | undefined => channels.find(({ name }) => pattern.test(name));
    // Lead II has the clearest QRS complex in most patients.
    const channel = named(CALLS_ITSELF_REFERENCE) ?? named(/^(ml)?ii$/i) ?? channels[0];
    if (channel) return { channel, kind };
  }
  return null;
}

/** Null where there is none. The number of annotated beats would tell a `blind` reviewer the mean rate. */
export function referenceText(
  { annotatedBeats, channels, sources }: RecordingDescription,
  roles: Roles,
  blind = false,
): string | null {
  if (annotatedBeats > 0) return blind ? 'annotated beats' : counted(annotatedBeats, 'annotated beat');
  const found = referenceAmong(channels, roles);
  if (!found) return null;
  const source = Number.parseInt(found.channel.id, 10);
  const file =
    sources.length === 1
      ? ''
      : sources[source].kind === 'reference'
        ? ' of the reference file'
        : ` of file ${source + 1}`;
  return `channel "${found.channel.name}"${file}, read as ${READ_AS[found.kind]}`;
}

export const NO_REFERENCE_CHANNEL =
  'The reference file has no channel that shows an ECG, a pulse wave, a heart rate or beats, so nothing can be compared.';

export interface ReferenceTrouble {
  cause: 'no-channel' | 'apart' | 'unreadable';
  text: string;
}

/** Why the reference scores none of the windows, or could score none. */
export function referenceTrouble(
  recording: RecordingDescription,
  { roles, referenceOffsetS, blind }: Pick<Review, 'roles' | 'referenceOffsetS' | 'blind'>,
  windows: ReviewedWindow[],
): ReferenceTrouble | null {
  if (windows.some(({ automatic }) => automatic.referenceHeartRate !== null)) return null;
  const { sources, referenceSpan } = recording;
  const name = referenceText(recording, roles);
  if (!name)
    return sources.some(({ kind }) => kind === 'reference')
      ? { cause: 'no-channel', text: NO_REFERENCE_CHANNEL }
      : null;
  const { start = Number.NEGATIVE_INFINITY, end = Number.POSITIVE_INFINITY } = referenceSpan ?? {};
  const moved = { start: start + referenceOffsetS, end: end + referenceOffsetS };
  if (!overlaps(moved, { start: 0, end: recording.durationS }))
    return { cause: 'apart', text: 'The reference and the recording do not overlap, so nothing can be compared.' };
  if (windows.length === 0 || blind) return null;
  return {
    cause: 'unreadable',
    text: `The reference (${name}) gives no rate in any window: it is missing or unreadable there.`,
  };
}

export const referencePaths = ({ reference, referenceParts = [] }: RecordingSpec): string[] =>
  reference ? [reference, ...referenceParts] : [];
