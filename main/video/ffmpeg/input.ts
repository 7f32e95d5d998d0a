import { basename, dirname } from 'node:path';

/** The arguments that open a video, and the text to send to the program's standard input. */
export interface Input {
  args: string[];
  text: string;
  /** Where the program runs. */
  folder?: string;
}

/** These hold bare pictures with no times, so they can only be decoded from their start. */
export const BARE_STREAMS = ['h264', 'hevc', 'm4v', 'mjpeg', 'mpegvideo'];

/** Only formats that hold their own frames. Playlists, manifests and scripts, which name other files, are left out. */
const CONTAINERS = 'avi,mov,matroska,nut,mpegts,mpeg,flv,asf,mxf,ogg,ivf,dv,yuv4mpegpipe,cine,ser,gif,apng';
const IMAGES = 'png_pipe,tiff_pipe,bmp_pipe,jpeg_pipe,mjpeg';

/** The `file:` prefix keeps a name with a colon or a leading dash from being read as a protocol or an option. */
export function fileInput(path: string): Input {
  const allowed = ['-protocol_whitelist', 'file', '-format_whitelist', [CONTAINERS, ...BARE_STREAMS].join()];
  return { args: [...allowed, '-fflags', '+discardcorrupt', '-i', `file:${path}`], text: '' };
}

/**
 * The images as a video in which each lasts one second, so that a frame's time is its place in the list. They are
 * named from inside their folder, because ffmpeg takes a `%d` anywhere in an image's path for a pattern.
 */
export function imagesInput(paths: string[]): Input {
  const entries = paths.map((path) => `file 'file:${basename(path).replaceAll("'", "'\\''")}'\nduration 1\n`);
  const allowed = ['-protocol_whitelist', 'file,pipe', '-format_whitelist', `concat,${IMAGES}`];
  return {
    args: [...allowed, '-f', 'concat', '-safe', '0', '-i', 'pipe:0'],
    text: entries.join(''),
    folder: dirname(paths[0]),
  };
}
