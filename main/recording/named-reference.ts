import { InputError } from '../../shared/errors.ts';
import { suggestName } from '../../shared/text/suggest.ts';
import type { OpenChannel } from './channel.ts';
import { referenceRoleOf } from './judge-roles.ts';

/** Makes the one that is called `wanted`, or has that number, the only reference. `offered` are the channels of `file`. */
export async function withNamedReference(
  channels: OpenChannel[],
  offered: OpenChannel[],
  wanted: string,
  file: string,
): Promise<OpenChannel[]> {
  const chosen =
    offered.find(({ name }) => name.toLowerCase() === wanted.trim().toLowerCase()) ?? offered[Number(wanted) - 1];
  if (!chosen) {
    const names = offered.map(({ name }) => name);
    const remedy = names.length > 0 ? suggestName(wanted, names) : "Leave out the reference channel's name.";
    throw new InputError({ file, cause: `It has no channel "${wanted}".`, remedy });
  }
  const role = await referenceRoleOf(chosen.file, chosen.indexInFile);
  if (!role)
    throw new InputError({
      file,
      cause: `Its channel "${chosen.name}" shows no ECG, no pulse wave and no heart rate.`,
      remedy: 'Name another as the reference, or give this one its role in the window.',
    });
  return channels.map((channel) => ({
    ...channel,
    guessedRole:
      channel === chosen ? role : channel.guessedRole.startsWith('reference') ? 'ignored' : channel.guessedRole,
  }));
}
