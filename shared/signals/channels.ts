import type { Channel, ChannelRole, RecordingDescription } from '../contract/recording.ts';
import { isReferenceRole, type Roles } from '../review/roles.ts';

const LEAD_ROLES: ChannelRole[] = ['cecg', 'tecg', 'ecg', 'reference-ecg'];

/** A lead that is left out of the analysis is still read as one. */
export function isLead({ id, guessedRole }: Channel, roles: Roles): boolean {
  return LEAD_ROLES.includes(roles[id] === 'ignored' ? guessedRole : roles[id]);
}

/** It is on the reference's clock: the reviewer's offset moves it, and a blind review hides it. */
export function goesWithReference({ id }: Channel, { sources }: RecordingDescription, roles: Roles): boolean {
  const role = roles[id] ?? 'ignored';
  return role === 'ignored' ? sources[Number.parseInt(id, 10)]?.kind === 'reference' : isReferenceRole(role);
}
