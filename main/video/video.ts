import type { Parameters } from '../../shared/contract/analysis.ts';
import type { Picture, VideoInfo } from '../../shared/contract/recording.ts';
import type { Roi } from '../../shared/contract/roi.ts';
import type { Span } from '../../shared/contract/time.ts';
import type { CameraNeeds, CameraWindow } from '../../shared/window.ts';
import type { StatedStart } from '../files/stated-start.ts';
import type { WatchedFiles } from '../files/watched-files.ts';
import type { Chapter } from './chapter.ts';
import type { Spares } from './spares.ts';

export interface VideoOptions {
  frameRate?: number;
  frameTimes?: string;
  ffmpegPath?: string;
  /** Null leaves nothing on disk. */
  cache: { directory: string; limitBytes: number } | null;
}

export interface WindowRequest {
  /** In time order; they may overlap. */
  spans: Span[];
  rois: Roi[];
  roiMeans?: Parameters['roiMeans'];
  needs: CameraNeeds;
  /** False allows ROI means from cached blocks, where the decoder would be needed. */
  exact: boolean;
  /** Left out, the decoder uses every core. */
  decoderThreads?: number;
  /** Lends the memory of the windows' block means, for the caller to give back. */
  spares?: Spares;
  signal?: AbortSignal;
}

export interface PicturesRequest {
  fromS: number;
  everyS: number;
  maxWidth: number;
  signal?: AbortSignal;
}

/** An open video file or folder of frames, or several in a row. Its clock starts at the first frame. */
export interface Video {
  info: VideoInfo;
  start: StatedStart | null;
  /** One for each file or folder, in the order in which they were given. */
  chapters: Chapter[];
  /** For each chapter, the file or the frames, then any table of frame times. */
  paths: string[];
  /** The watches on them. */
  files: WatchedFiles[];
  /** Content hash. Of a large video it covers only a sample, and `files` have the whole hashes. */
  hash: string;
  hashCoversAll: boolean;
  /** The shortest stretch that is worth a decoder of its own; infinite where one decoder is quickest. */
  shortestLaneS: number;
  /** Gaps in the frame times, as far as they are known. */
  gaps(): Span[];
  /** One window for each span, decoded no faster than they are taken. */
  windows(request: WindowRequest): AsyncIterable<{ window: CameraWindow; approximate: boolean }>;
  /** The frame on screen at that time. */
  picture(timeS: number, maxWidth: number, gain: number): Promise<Picture>;
  /** One picture every `everyS` to the video's end, from a decoder of its own. */
  pictures(request: PicturesRequest): AsyncIterable<Omit<Picture, 'previousS' | 'nextS'>>;
  close(): Promise<void>;
}
