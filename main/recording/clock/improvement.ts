import type { Alignment, ChannelInfo, Recording } from '../../../shared/contract/recording.ts';
import type { BetterReading } from '../../../shared/contract/review.ts';
import { InputError } from '../../../shared/errors.ts';
import { lengthText } from '../../../shared/text/format.ts';
import type { OpenRecording } from '../open.ts';
import { channelsFrom, isReadAlike } from '../stored-channels.ts';
import { alignSources } from './align.ts';
import { earlierStreams } from './earlier.ts';

/** Most headers state their start to the second, so a reviewer's own offset is the better one within that. */
const SAME_S = 1;

/** For each source, how much later it lies now than it did before alignments were stored. */
function movesOf({ sources }: OpenRecording, now: Alignment['streams']): number[] {
  const before = earlierStreams(sources).flat();
  const shiftIn = (places: Alignment['streams'][number], index: number): number =>
    places.find(({ source }) => source === index)?.shiftS ?? 0;
  return sources.map((_, index) => shiftIn(now.flat(), index) - shiftIn(before, index));
}

/**
 * A script may give as its offset the very difference of two headers, which was not always read. An offset that lies
 * nearer to that difference than to zero counts from a common start, so that it is not applied twice.
 */
export function givenOffset(opened: OpenRecording, givenS = 0): { offsetS: number; warnings: string[] } {
  const { spec, description } = opened;
  const movedS = movesOf(opened, description.alignment?.streams ?? [])[spec.files.length] ?? 0;
  if (spec.options.align || !description.alignment || Math.abs(givenS - movedS) >= Math.abs(givenS))
    return { offsetS: givenS, warnings: [] };
  const warning = `Alignment: the offset of ${givenS} s repeats what the files' starts say, and is not added to that. Use --align stated to add it.`;
  return { offsetS: Number((givenS - movedS).toFixed(6)), warnings: [warning] };
}

/** What today's reading would change in a recording that was stored without an alignment. Null if nothing. */
export function betterReading(
  opened: OpenRecording,
  stored: Recording,
  referenceOffsetS: number,
): BetterReading | null {
  const { sources, video, spec } = opened;
  const anew = (why: string): BetterReading => ({
    referenceOffsetS: null,
    text: `${why} The review is kept as it was.`,
  });
  const lengthS = ({ samples, fs }: ChannelInfo): number => samples / fs;
  const isReadAnew = sources.some(({ signals }, source) => {
    const [then, now] = [channelsFrom(stored.channels, source), signals?.channels ?? []];
    return !isReadAlike(then, now) || then.some((one, i) => Math.abs(lengthS(one) - lengthS(now[i])) > SAME_S);
  });
  if (isReadAnew)
    return anew(
      'This version finds other channels or times in these files than the one that imported them, so the signals on screen may not fit the results.',
    );
  let streams: Alignment['streams'];
  try {
    ({ streams } = alignSources(sources, video, spec.options).alignment);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return anew('By their stated starts, these files were not recorded together.');
  }
  const movesS = movesOf(opened, streams);
  if (
    streams.some((parts) => parts.length > 1) ||
    movesS.slice(0, spec.files.length).some((moveS) => Math.abs(moveS) > 0.05)
  )
    return anew('These files were laid over each other at import, but their times or names place them otherwise.');
  const offsetS = Number((movesS[spec.files.length] ?? 0).toFixed(3));
  if (offsetS === 0 || (referenceOffsetS !== 0 && Math.abs(offsetS - referenceOffsetS) <= SAME_S)) return null;
  const differenceS = offsetS - referenceOffsetS;
  return {
    referenceOffsetS: offsetS,
    text: `By the files' stated starts, which were not read at import, the reference lies ${lengthText(Math.abs(differenceS))} ${differenceS < 0 ? 'earlier' : 'later'} than it is compared here.`,
  };
}
