import type { Channel } from '../../shared/contract/recording.ts';
import type { Roi } from '../../shared/contract/roi.ts';
import { CALLS_ITSELF_REFERENCE } from '../../shared/review/reference.ts';
import { OF_DIFFERENT_PATIENTS } from '../recording/patients.ts';

// A name leaves only if it is on one of these lists. Any other gets a neutral one.

const LEAD = '(ml)?i{1,3}|av[rlf]|v\\d?r?|mcl\\d?|(mv|c[mcs])\\d';
const SIGNAL = '[ct]?e[ck]g|pleth|ppg|bvp|pulse|hr|heart rate|abp|art|resp|spo2';
const UNNAMED =
  'lead|ch(an(nel)?)?|col(umn)?|sig(nal)?|data|val(ue)?|volt(age)?|amplitude|heart|beats?|adc|mv|ai?|[sxz]';
const COLOUR = '[rgby]|n?ir|red|green|blue';
const CHANNEL = new RegExp(
  `^(ref(erence)?[ _]?)?((${SIGNAL}|${UNNAMED})[ _]?(\\d{1,2}|${LEAD})?|${LEAD}|${COLOUR})$`,
  'i',
);
const UNIT = /^([mµμun]?V|bpm|mmHg|%|NU|a\.u\.|(coarse )?ADC)?$/i;
const ROI = /^((left|right) )?(face|forehead( patch)?|cheek|skin|eyes?|mouth|exclusion( zone)?|roi)( \d{1,2})?$/i;
const ENDING =
  /\.(hea|atr|qrs|dat|mat|[eb]df|[ct]sv|txt|xmp|json|h5|hdf5|xlsx|dcm|xdf|wav|avi|mkv|mp4|m4v|mov|webm|nut)$/i;

/** Openings of the readers' warnings that quote nothing but counts. */
const WARNINGS = [
  /^The video is heavily compressed /,
  /^The video's tags say that it was shot at [\d.]+ frames\/s/,
  /^The video's \d+ files were joined /,
  /^At [\d.]+ frames\/s, /,
  /^A table of times beside the video has \d+ rows /,
  /^Several tables of frame times fit /,
  /^A \w+ file has clock times /,
  /^Alignment: /,
  OF_DIFFERENT_PATIENTS,
  /^The time column names no unit\. /,
  /^\d+ of the table's rows had no time /,
  /^Text where a number belongs was read as missing in \d+ of the table's lines, the first being \d+\.( \(File \d+\))?$/,
  /^The table is not UTF-8 /,
  /^The (EDF|WFDB) header counts /,
  /^The table's (clock is set|counter shows|blocks do not say) /,
  /^The table states a rate of /,
  /^The given sampling rate, /,
  /^The file is cut off\b[a-z ,]+\.$/,
  /^\d+ of the ECG's packets /,
  /^A WAV file does not say /,
  /^The workbook has \d+ sheets /,
  /^The times of the file's \d+ blocks /,
  /^Several signals have the same name, /,
  /^The EDF header counts /,
  /^The OpenSignals sequence number shows /,
];
const WARNING_LEFT_OUT = 'A warning about the files is left out, since it may quote them.';

/** The same channel is the reference under its neutral name. */
export const channelName = ({ name }: Pick<Channel, 'name'>, index: number): string =>
  CHANNEL.test(name) ? name : `${CALLS_ITSELF_REFERENCE.test(name) ? 'Reference channel' : 'Channel'} ${index + 1}`;

export const unitName = (unit: string): string => (UNIT.test(unit) ? unit : '');

export const roiName = ({ name }: Pick<Roi, 'name'>, index: number): string =>
  ROI.test(name) ? name : `ROI ${index + 1}`;

export const sourceName = (path: string, index: number): string =>
  `source-${index + 1}${path.match(ENDING)?.[0] ?? ''}`;

export const harmlessWarnings = (warnings: string[]): string[] => [
  ...new Set(warnings.map((warning) => (WARNINGS.some((known) => known.test(warning)) ? warning : WARNING_LEFT_OUT))),
];
