// Times `pulsesift analyze` on video, from the start of the process to its rates. It needs Linux, a build, ffmpeg, the
// public recordings with the Python scripts beside them, and 8 GB of scratch space.
// Alone: `node bench/speed/video.ts [uncompressed] [cached] [h264] [ffv1] [long]`.
import { join } from 'node:path';
import { realData } from '../../test/support/real-data.ts';
import type { SpeedRow } from './measure.ts';
import { type Cost, inTurns, run } from './process.ts';
import { ffmpeg, type Parts, PYTHON, runParts, STUDY_CLIP_S, show, type Workshop } from './workshop.ts';

const ROUNDS = 5;

async function againstPeer(work: string, shop: Workshop, video: string): Promise<SpeedRow> {
  const runPeer = (): Promise<Cost> => run(PYTHON, [realData('..', 'peers', 'camera_peer.py'), video]);
  const { first: peer, second: ours, ratio, text } = await inTurns(ROUNDS, runPeer, () => shop.analyseAnew(video));
  const measured = `${text}: ${show(ours)} against ${show(peer)}`;
  return { work, target: '3× camera_peer.py', measured, met: ratio >= 3 };
}

async function firstWindow(work: string, shop: Workshop, video: string, fromS: number): Promise<SpeedRow> {
  const decoding = await ffmpeg('-ss', String(fromS), '-t', '10', '-i', video, '-f', 'null', '-');
  const ours = await shop.analyse(video, '--no-cache', '--from', String(fromS), '--to', String(fromS + 10));
  const extraS = ours.wallS - decoding.wallS;
  const measured = `${extraS.toFixed(1)} s more: ${show(ours)} against ${show(decoding)}`;
  return { work, target: "3 s plus the window's decoding", measured, met: extraS <= 3 };
}

const PARTS: Parts = {
  async uncompressed(shop) {
    const durationS = 60;
    const video = await shop.looped(await shop.studyClip(), durationS / STUDY_CLIP_S, 'nut');
    return [await againstPeer('uncompressed 12-bit video, 1 minute, decode to rates', shop, video)];
  },

  async cached(shop) {
    // What is cached does not depend on the codec, and five minutes of uncompressed frames would fill 24 GB.
    const [durationS, clip] = [300, join(shop.folder, 'clip.mkv')];
    await ffmpeg(
      '-i',
      await shop.studyClip(),
      ...'-c:v libx264 -preset ultrafast -crf 18 -pix_fmt yuv420p'.split(' '),
      clip,
    );
    const video = await shop.looped(clip, durationS / STUDY_CLIP_S, 'mkv');
    await shop.analyse(video);
    const again = await shop.analyse(video);
    const speed = durationS / again.wallS;
    const work = 'second analysis of a cached 100 frames/s video, 5 minutes';
    return [{ work, target: '100× real time', measured: `${speed.toFixed(0)}×: ${show(again)}`, met: speed >= 100 }];
  },

  h264: async (shop) => [await againstPeer('H.264, 5 minutes, decode to rates', shop, await shop.faceVideo(5))],

  async ffv1(shop) {
    const video = await shop.ffv1Video(30);
    const decode = (): Promise<Cost> => ffmpeg('-i', video, '-f', 'null', '-');
    const { first: ours, second: decoding, ratio, text } = await inTurns(3, () => shop.analyseAnew(video), decode);
    const measured = `${text}: ${show(ours)} against ${show(decoding)}`;
    return [{ work: 'FFV1 12-bit video, 30 s', target: 'at most 1.15× ffmpeg -f null', measured, met: ratio <= 1.15 }];
  },

  async long(shop) {
    const [tenth, whole] = [await shop.faceVideo(3), await shop.faceVideo(30)];
    const opening = await firstWindow('opening 30 minutes of H.264 at its middle', shop, whole, 900);
    const [short, long] = [await shop.analyse(tenth), await shop.analyse(whole)];
    const growth = long.wallS / short.wallS;
    const measured = `${long.peakMb.toFixed(0)} MB with ffmpeg; ${show(long)}, ${growth.toFixed(1)}× the time of 3 minutes`;
    const met = long.peakMb < 1000 && growth <= 11;
    return [opening, { work: '30 minutes of H.264', target: 'under 1 GB, time linear', measured, met }];
  },
};

export const videoSpeed = (names?: string[]): Promise<SpeedRow[]> => runParts(PARTS, names);

if (import.meta.main) console.table(await videoSpeed(process.argv.length > 2 ? process.argv.slice(2) : undefined));
