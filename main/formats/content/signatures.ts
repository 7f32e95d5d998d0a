import type { Sample } from './sample.ts';

/** Tells a kind of file by its bytes. A pattern is tried on the file's start. */
export type Signature = RegExp | ((sample: Sample) => boolean);

export const matches = (signature: Signature, sample: Sample): boolean =>
  signature instanceof RegExp ? signature.test(sample.start) : signature(sample);

/** A zip file lists its entries' names at its end, and repeats each before its data. */
export const zipWith =
  (entry: string): Signature =>
  ({ start, end }) =>
    start.startsWith('PK\x03\x04') && (start.includes(entry) || end.includes(entry));

/** The version, two lines of text, then the header's length and the number of signals in their places. */
export const EDF = /^(0[ \0]{7}|\xffBIOSEMI)[^\n]{176}[ \d]{3}[ \d\0]{5}[^\n]{60}[ \d][ \d\0]{3}/;
export const MATLAB_5 = /^.{124}(\0\x01IM|\x01\0MI)/s;
/** No mark, but a first matrix: its type, size, whether it is complex, and its name after the name's length. */
export const MATLAB_4 =
  /^(?:[\0-3]\0{3}.{8}[\0\x01]\0{3}[\x02-@]\0{3}|\0\0[\x03\x04].{9}\0{3}[\0\x01]\0{3}[\x02-@])[A-Za-z]\w*\0/s;
/** A block of the user's own may come first, as MATLAB's does. */
export const HDF5 = /^(.{512}|.{1024}|.{2048}|.{4096}|.{8192})?\x89HDF\r\n\x1a\n/s;
export const EXCEL: Signature = ({ start, end }) =>
  start.startsWith('PK\x03\x04') && /xl\/(workbook|worksheets\/\w+)\.xml/.test(start + end);
export const DICOM = /^.{128}DICM[\x02\x08]\0/s;
export const XDF = /^XDF:[\x01\x04\x08]/;
export const WAV = /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s;

/** Each of ffmpeg's containers that has a signature, and bare streams of H.264, HEVC and MPEG. */
export const VIDEO = new RegExp(
  `^(${[
    '[\\0-\\x07].{3}(ftyp|moov|mdat|wide|free|skip)',
    'RIFF.{4}AVI',
    '\\x1aE\\xdf\\xa3',
    'nut/multimedia',
    '(.{4})?G[\\0@][\\0-\\x1f].{185}(.{4})?G.{187}(.{4})?G',
    '\\0{2,3}\\x01[\\x06\\x09\\x27\\x40\\x46\\x67\\xb0\\xb3\\xba]',
    'FLV\\x01',
    '0&\\xb2u',
    '\\x06\\x0e\\+4',
    'OggS\\0',
    'DKIF\\0',
    'YUV4MPEG2 ',
    'GIF8[79]a',
    'LUCAM-RECORDER',
  ].join('|')})`,
  's',
);

/** Of text. A table may have a line of JSON above it, or its rows in brackets. */
export const isJson = ({ start, end }: Sample): boolean =>
  /^\s*(\{\s*["}]|\[\s*\{)/.test(start) && /[\]}]\s*$/.test(end);

export const VIDEO_ENDING = /\.(avi|mp4|m4v|mov|mkv|webm|nut|m2?ts|ts|mpe?g|flv|wmv|mxf|ogv|dv|y4m|cine|ser|h26[45])$/i;
