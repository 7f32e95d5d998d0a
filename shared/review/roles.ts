import type { Modality } from '../contract/analysis.ts';
import type { Channel, ChannelRole, RecordingDescription } from '../contract/recording.ts';

export type Roles = Record<string, ChannelRole>;

const INPUT_ROLES: Record<Modality, ChannelRole[]> = { camera: ['camera'], ecg: ['cecg', 'tecg', 'ecg'] };

export function guessedRoles(channels: Channel[]): Roles {
  return Object.fromEntries(channels.map((channel) => [channel.id, channel.guessedRole]));
}

/** The channels that a method of this modality may see. A reference is never among them. */
export function inputChannels<Entry extends Channel>(channels: Entry[], roles: Roles, modality: Modality): Entry[] {
  return channels.filter((channel) => INPUT_ROLES[modality].includes(roles[channel.id]));
}

export const isReferenceRole = (role: ChannelRole | undefined): boolean => role?.startsWith('reference') ?? false;

export function hasReference({ referenceSpan }: RecordingDescription, roles: Roles): boolean {
  return referenceSpan !== null || Object.values(roles).some(isReferenceRole);
}

export function modalitiesOf(recording: RecordingDescription, roles: Roles): Modality[] {
  return (['camera', 'ecg'] as const).filter(
    (modality) =>
      (modality === 'camera' && recording.video !== null) ||
      inputChannels(recording.channels, roles, modality).length > 0,
  );
}
