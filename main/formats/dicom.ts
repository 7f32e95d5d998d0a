import dicomParser, { type DataSet } from 'dicom-parser';
import { InputError } from '../../shared/errors.ts';
import { readHeldFile } from '../files/binary-file.ts';
import type { StatedStart } from '../files/stated-start.ts';
import { NUMBER_TYPES, type NumberType, numbersIn } from './number-types.ts';
import type { SignalFile } from './signal-file.ts';
import { startOf } from './table/clock-cells.ts';
import { type Track, trackSignals } from './tracks.ts';

// The Waveform Module, DICOM PS3.3 C.10.9.
const TAG = {
  transferSyntax: 'x00020010',
  contentDate: 'x00080023',
  acquisitionDateTime: 'x0008002a',
  contentTime: 'x00080033',
  codeValue: 'x00080100',
  codeMeaning: 'x00080104',
  zone: 'x00080201',
  patientName: 'x00100010',
  patientId: 'x00100020',
  groupOffsetMs: 'x00181068',
  originality: 'x003a0004',
  channelCount: 'x003a0005',
  sampleCount: 'x003a0010',
  fs: 'x003a001a',
  groupLabel: 'x003a0020',
  channels: 'x003a0200',
  channelLabel: 'x003a0203',
  source: 'x003a0208',
  sensitivity: 'x003a0210',
  unit: 'x003a0211',
  correction: 'x003a0212',
  baseline: 'x003a0213',
  groups: 'x54000100',
  interpretation: 'x54001006',
  padding: 'x5400100a',
  samples: 'x54001010',
};
const { int8, uint8, int16, uint16, int32, uint32, int64, uint64 } = NUMBER_TYPES;
const TYPES = new Map<string | undefined, NumberType>(
  Object.entries({ SB: int8, UB: uint8, SS: int16, US: uint16, SL: int32, UL: uint32, SV: int64, UV: uint64 }),
);
const BIG_ENDIAN = '1.2.840.10008.1.2.2';
/** The leads' numbers, which are the same in SCP-ECG's codes and in ISO 11073's. */
const LEAD_CODE = /^(?:5\.6\.3-9-|2:)(\d+)$/;
const LEADS: Record<string, string> = {
  1: 'I',
  2: 'II',
  3: 'V1',
  4: 'V2',
  5: 'V3',
  6: 'V4',
  7: 'V5',
  8: 'V6',
  61: 'III',
  62: 'aVR',
  63: 'aVL',
  64: 'aVF',
};
const ONE_BEAT = /median|averag|represent|template/i;

const itemsOf = (set: DataSet, tag: string): DataSet[] =>
  set.elements[tag]?.items?.flatMap(({ dataSet }) => dataSet ?? []) ?? [];

function bytesOf({ elements, byteArray }: DataSet, tag: string): Uint8Array {
  const { dataOffset = 0, length = 0 } = elements[tag] ?? {};
  return byteArray.subarray(dataOffset, dataOffset + length);
}

function nameOf(channel: DataSet): string | undefined {
  const [source] = itemsOf(channel, TAG.source);
  const lead = LEADS[LEAD_CODE.exec(source?.string(TAG.codeValue) ?? '')?.[1] ?? ''];
  return lead ?? (source?.string(TAG.codeMeaning) || channel.string(TAG.channelLabel));
}

/** Throws for a group that is not whole. */
function tracksOfGroup(group: DataSet, isLittle: boolean): Track[] {
  const [width = 0, length = 0] = [group.uint16(TAG.channelCount), group.uint32(TAG.sampleCount)];
  const [fs = 0, offsetMs = 0] = [group.floatString(TAG.fs), group.floatString(TAG.groupOffsetMs)];
  const type = TYPES.get(group.string(TAG.interpretation));
  const [bytes, channels] = [bytesOf(group, TAG.samples), itemsOf(group, TAG.channels)];
  if (!type || !(fs > 0) || !Number.isFinite(offsetMs) || channels.length !== width) throw new RangeError();
  const frameBytes = width * type.bytes;
  if (length * frameBytes === 0 || bytes.length < length * frameBytes) throw new RangeError();
  const [padding] = numbersIn(bytesOf(group, TAG.padding), type, isLittle);
  return channels.map((channel, i) => {
    const gain = (channel.floatString(TAG.sensitivity) ?? 1) * (channel.floatString(TAG.correction) || 1);
    const baseline = channel.floatString(TAG.baseline) || 0;
    const read = (first: number, count: number): Float64Array => {
      const frames = bytes.subarray(first * frameBytes + i * type.bytes, (first + count) * frameBytes);
      const values = numbersIn(frames, type, isLittle, frameBytes);
      return values.map((value) => (value === padding ? Number.NaN : value * gain + baseline));
    };
    return {
      name: nameOf(channel) ?? `channel ${i + 1}`,
      unit: itemsOf(channel, TAG.unit)[0]?.string(TAG.codeValue)?.replace(/[[\]]/g, '') ?? '',
      fs,
      runs: [{ startS: offsetMs / 1000, length, read }],
    };
  });
}

/** A lead that goes on in a later group is one channel. */
function joined(tracks: Track[]): Track[] {
  const result: Track[] = [];
  for (const track of tracks) {
    const endsBefore = ({ runs, fs }: Track): boolean =>
      runs.every(({ startS, length }) => startS + (length - 1) / fs < track.runs[0].startS);
    const earlier = result.find(
      (other) => other.name === track.name && other.unit === track.unit && other.fs === track.fs && endsBefore(other),
    );
    if (earlier) earlier.runs.push(...track.runs);
    else result.push(track);
  }
  return result;
}

function acquisitionOf(set: DataSet): StatedStart | null {
  const text = set.string(TAG.acquisitionDateTime) || `${set.string(TAG.contentDate)}${set.string(TAG.contentTime)}`;
  const [, year, month, day, hour, minute, second, zone = set.string(TAG.zone) ?? ''] =
    /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d(?:\.\d+)?)([+-]\d{4})?$/.exec(text) ?? [];
  return year ? startOf(`${year}-${month}-${day} ${hour}:${minute}:${second}${zone}`) : null;
}

function signalsOf(path: string, set: DataSet): SignalFile {
  const groups = itemsOf(set, TAG.groups);
  const rhythms = groups.filter((group) => !ONE_BEAT.test(group.string(TAG.groupLabel) ?? ''));
  const originals = rhythms.filter((group) => group.string(TAG.originality) !== 'DERIVED');
  const chosen = originals.length > 0 ? originals : rhythms;
  if (chosen.length === 0) {
    throw new InputError({
      file: path,
      cause: 'It is a DICOM file with no recorded waveform: it may hold an image, a report or only an averaged beat.',
      remedy: 'Export the ECG as a DICOM waveform, or as EDF or CSV.',
    });
  }
  const isLittle = set.string(TAG.transferSyntax) !== BIG_ENDIAN;
  return {
    ...trackSignals(path, 'DICOM', joined(chosen.flatMap((group) => tracksOfGroup(group, isLittle)))),
    start: acquisitionOf(set),
    patient: [TAG.patientId, TAG.patientName]
      .map((tag) => set.string(tag) ?? '')
      .join(' ')
      .trim(),
  };
}

export async function openDicom(path: string): Promise<SignalFile> {
  const bytes = await readHeldFile(path);
  try {
    return signalsOf(path, dicomParser.parseDicom(bytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    // The parser throws strings and plain objects.
    const cause = 'It is a DICOM file that is cut off or damaged, or whose samples are coded as sound.';
    throw new InputError({ file: path, cause, remedy: 'Copy it again, or export the ECG as EDF or CSV.' });
  }
}
