import type * as z from 'zod';
import type { VideoInfo } from '../../shared/contract/recording.ts';
import { type Roi, type RoiFile, roiFileSchema, shapeSchema } from '../../shared/contract/roi.ts';
import { InputError } from '../../shared/errors.ts';
import { readSmallFile } from '../files/binary-file.ts';
import { jsonFaultOf, lineOfValue } from '../formats/json-lines.ts';
import { decodeText } from '../formats/text.ts';

const KINDS: Record<string, string> = {
  number: 'a number, without quotes',
  string: 'a text in quotes',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'a set of fields in { }',
};

const oneOf = (values: readonly unknown[]): string => values.map((value) => JSON.stringify(value)).join(' or ');

/** What is wrong with a field, in the words of someone who edits the file. */
function faultOf(issue: z.core.$ZodIssue): string {
  const key = issue.path.findLast((part) => typeof part === 'string');
  const field = key === undefined ? 'the file' : `${key === issue.path.at(-1) ? '' : 'an entry of '}"${key}"`;
  const bound = (origin: string, words: string, limit: number | bigint): string =>
    origin === 'number'
      ? `${field} must be ${words} ${limit}`
      : `${field} must have ${words} ${limit} ${origin === 'string' ? 'character' : 'item'}${limit === 1 ? '' : 's'}`;
  if (issue.input === undefined) return `${field} is missing`;
  switch (issue.code) {
    case 'invalid_type':
      return `${field} must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `${field} must be ${oneOf(issue.values)}`;
    case 'invalid_union':
      return `${field} must be ${oneOf(shapeSchema.options.map(({ shape }) => shape.kind.value))}`;
    case 'too_small':
      return bound(issue.origin, issue.inclusive ? 'at least' : 'more than', issue.minimum);
    case 'too_big':
      return bound(issue.origin, 'at most', issue.maximum);
    default:
      return `${field} cannot be used (${issue.message})`;
  }
}

export async function readRoiFile(file: string, video: VideoInfo | null): Promise<Roi[]> {
  const refuse = (cause: string, remedy = 'Mend that line, or export the ROIs from Pulsesift again.'): InputError =>
    new InputError({ file, cause, remedy });
  const text = decodeText(file, await readSmallFile(file));
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    const found = jsonFaultOf(text);
    throw refuse(`It is not valid JSON${found ? `: in line ${found.line}, ${found.fault}` : ''}.`);
  }
  const parsed = roiFileSchema.safeParse(json, { reportInput: true });
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const line = lineOfValue(text, issue.path);
    throw refuse(`It is not a ROI file that this version reads: in line ${line}, ${faultOf(issue)}.`);
  }
  const { frame, rois } = parsed.data;
  if (frame && video && (frame.width !== video.width || frame.height !== video.height)) {
    throw refuse(
      `Its ROIs were drawn on a ${frame.width}×${frame.height} frame, and this video is ${video.width}×${video.height}.`,
      'Draw them on this video, or remove "frame" from the file to use them as they are.',
    );
  }
  const twin = rois.findIndex(({ id }, i) => rois.findIndex((other) => other.id === id) < i);
  if (twin >= 0) {
    const line = lineOfValue(text, ['rois', twin, 'id']);
    throw refuse(`Two of its ROIs have the same id, the second in line ${line}.`, 'Give each its own.');
  }
  return rois.map((roi) => ({ ...roi, keyframes: roi.keyframes.sort((a, b) => a.timeS - b.timeS) }));
}

export function roiFileText(rois: Roi[], video: VideoInfo | null): string {
  const frame = video ? { width: video.width, height: video.height } : undefined;
  return `${JSON.stringify({ format: 'pulsesift-rois', version: 1, frame, rois } satisfies RoiFile, null, 2)}\n`;
}
