import type { Channel } from '../../shared/contract/recording.ts';
import { isUnnamedColumn } from '../formats/roles.ts';
import type { OpenChannel } from './channel.ts';

export const channelsFrom = <One extends Channel>(channels: One[], source: number): One[] =>
  channels.filter(({ id }) => id.startsWith(`${source}:`));

/** A de-identified copy has neutral names in place of the file's. */
const isSameName = (stored: string, now: string): boolean => stored === now || /channel \d+$/i.test(stored);

/** Whether a file still gives the channels that it gave when it was stored. */
export const isReadAlike = (stored: Pick<Channel, 'name'>[], now: Pick<Channel, 'name'>[]): boolean =>
  stored.length === now.length && stored.every(({ name }, i) => isSameName(name, now[i].name));

/**
 * Roles and analyses know a channel by its id, and a better reader may find that a column was no channel. So each
 * stored channel keeps its id and name, and takes its samples from the column that it came from, if that is still one.
 */
export function asStored(stored: Channel[], now: OpenChannel[]): OpenChannel[] {
  if (now.length === 0) return [];
  const isAlike = isReadAlike(stored, now);
  const numberOf = ({ file, indexInFile }: OpenChannel): number => file.channelNumbers?.[indexInFile] ?? Number.NaN;
  // Below a preamble that was not understood, the times were the first of the columns without a name.
  const skipped = Number(
    stored.every(({ name }) => isUnnamedColumn(name)) && stored.length === numberOf(now[now.length - 1]) + 2,
  );
  return stored.map((channel, i) => {
    // A maker's layout may have given the column a better name.
    const byPlace = stored.length === 1 ? now[0] : now.find((one) => numberOf(one) === i - skipped);
    const found = isAlike ? now[i] : (now.find(({ name }) => name === channel.name) ?? byPlace);
    const { id, name, guessedRole } = channel;
    if (found) return { ...found, id, name: isAlike ? found.name : name, guessedRole };
    const read = async (_channel: number, _first: number, count: number): Promise<Float64Array> =>
      new Float64Array(count).fill(Number.NaN);
    return { ...now[0], ...channel, file: { ...now[0].file, read } };
  });
}
