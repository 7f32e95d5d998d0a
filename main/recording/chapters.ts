import { basename } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { MAX_BRIDGED_S } from '../../shared/limits.ts';
import { endOf } from '../video/chapter.ts';
import { videoOver } from '../video/over-chapters.ts';
import { checkClock } from '../video/source/limits.ts';
import type { Video } from '../video/video.ts';
import { type Order, orderOf, type Piece } from './chapter-order.ts';
import type { OpenSource } from './source.ts';

type OpenVideo = Extract<OpenSource, { video: Video }>;

const JOINED: Record<Order['by'], string> = {
  times: 'by the times that they state',
  names: 'in the order of the numbers in their names',
  given: 'in the order in which they were given, since neither times nor names tell another',
};

/** What all chapters must share, and how to say it. */
const SHARED: [string, (video: Video) => string][] = [
  ['frame size', ({ info }) => `${info.width}×${info.height}`],
  ['picture', ({ info }) => (info.colours.length === 1 ? 'grey' : 'in colour')],
  ['pixel format', ({ chapters }) => chapters[0].source.layout.pixelFormat],
  [
    'colour matrix',
    ({ chapters }) => `[${Array.from(chapters[0].source.layout.mix[0], (weight) => weight.toFixed(2))}]`,
  ],
];

function refuseStrangers([first, ...others]: OpenVideo[]): void {
  for (const { source, video } of others) {
    const [what, of] = SHARED.find(([, of]) => of(video) !== of(first.video)) ?? [];
    if (!of) continue;
    throw new InputError({
      file: source.path,
      cause: `Its ${what} is ${of(video)}, and that of ${basename(first.source.path)} is ${of(first.video)}, so they are not chapters of one video.`,
      remedy: 'A recording has one camera: open the videos one at a time.',
    });
  }
}

/** Only names such as a camera gives can make two equal files two chapters. */
function refuseCopies(videos: OpenVideo[]): void {
  const copy = videos.find(({ source }, i) => videos.findIndex((other) => other.source.hash === source.hash) < i);
  if (copy)
    throw new InputError({ file: copy.source.path, cause: 'This video is given twice.', remedy: 'Leave one out.' });
}

const pieceOf = ({ source, video: { info, start } }: OpenVideo): Piece => ({
  path: source.path,
  durationS: info.durationS,
  frameRate: info.frameRate,
  start,
});

/** The recording's one video. Several files are its chapters, which stay their sources' to close. */
export function videoOf(sources: OpenSource[]): Video | null {
  const videos = sources.filter((source) => source.video !== null);
  if (videos.length < 2) return videos[0]?.video ?? null;
  refuseStrangers(videos);
  const { startsS, by, start } = orderOf(videos.map(pieceOf));
  if (by !== 'names' || new Set(videos.map(({ source }) => source.path)).size < videos.length) refuseCopies(videos);
  const chapters = videos.map(({ video }, i) => ({ ...video.chapters[0], startS: startsS[i] }));
  const holeS = Math.max(...chapters.map(endOf)) - videos.reduce((sum, { video }) => sum + video.info.durationS, 0);
  const between = holeS > MAX_BRIDGED_S ? `with ${Number(holeS.toFixed(1))} s missing between them` : 'end to end';
  const note = `The video's ${videos.length} files were joined ${between}, ${JOINED[by]}.`;
  const warnings = [note, ...new Set(videos.flatMap(({ video }) => video.info.warnings))];
  const joined = videoOver(chapters, { start, warnings, close: async () => {} });
  checkClock(videos[videos.length - 1].source.path, joined.info);
  return joined;
}
