import type { ChannelInfo, ChannelRole } from '../../shared/contract/recording.ts';
import { SLOWEST_WAVE_HZ } from '../../shared/reference/nature.ts';

const COLOURS: [RegExp, string][] = [
  [/^(n?ir|infra ?red)$/, 'IR'],
  [/^(r|red|rot)$/, 'R'],
  [/^(g|green|grün|gruen)$/, 'G'],
  [/^(b|blue|blau)$/, 'B'],
  [/^(gr[ae]y|luma|intensity)$/, 'Y'],
];

const RATE = /\b(((ecg|ppg)to)?hr|bpm|(heart|pulse?|beat) ?rate|herzfrequenz|pulsfrequenz|puls|hf)\b|(^| )pr( ?bpm)?$/;
/** What a device derives from a signal, and names after it. */
const DERIVED =
  /\b(quality|sqi|status\d?|ibi|flags?|resp\w*|breath\w*|rr|peaks?|interval|snr|confidence|alarm|limit|index|perf|pvc|st|variability|hrv|power|fetal)\b/;
/** An oximeter's saturation, which monitors name after its pulse wave, and the wave after it. */
const SATURATION = /\b(s[ap] ?o2|sat)\b/;
const PULSE_WAVE = /\b(pleth\w*|ppg ?\d*|ppg100[a-z]|bvp|pulse( ?wave)?)\b/;
const PLAIN_LEAD = /^([ct]? ?e[ck]g ?\d*|(ml)?i{1,3}|av[rlf]|v\d?r?|mcl\d?|(mv|c[mcs])\d|(lead|ableitung) ?\w{1,3})$/;
const NAMES_A_LEAD = /(?<![a-z])[ct]? ?e[ck]g|^refecg|^ref(erence)?$/;
const UNNAMED =
  /^((exg )?(a|ai|ch|chan|channel|col|column)|exg|sig|signal|data|value|val|samples|volt(age)?|[muµ]v|amplitude|adc|x|y|s)? ?\d*$/;
const OTHER_ORGAN =
  /\b(e[emo]g|eda|gsr|temp\w*|acc\w*|gyr\w*|mag\w*|(et)?co2|flow|airway|awp|thor\w*|abdo\w*|trig\w*|marker|event)\d*\b|^(fp|af|fc|cp|po|[fcpot])(\d\d?|z)\b/;

/** The unit of an input with too few bits to hold an ECG. */
export const COARSE_UNIT = 'coarse ADC';

/** The unit of a rate that was worked out from a column of intervals, whose name it keeps. */
export const FROM_INTERVALS_UNIT = 'bpm from intervals';

/** Lower case, without a unit in brackets, and with any punctuation as one space. */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[([].*?[)\]]/g, ' ')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** `R`, `G`, `B`, `IR` or `Y` for a channel whose name says so. */
export function colourOf(name: string): string | null {
  const word = plainName(name)
    .replace(/\b(mean|avg|channel|face|roi)\b/g, '')
    .trim();
  return COLOURS.find(([pattern]) => pattern.test(word))?.[1] ?? null;
}

/** Without the device that VitalDB puts before it, as in `Solar8000/HR`. */
const signalName = (name: string): string => plainName(name.replace(/^\w+\/(?=[a-z])/i, ''));

export function isRate(name: string, unit: string): boolean {
  const plain = signalName(name);
  const isPulse = /^(bpm|1?\/min)$/i.test(unit) && /\bpulse\b/.test(plain);
  // Philips calls all of an oximeter's values PULS_OXIM.
  return isPulse || RATE.test(plain.replace('puls oxim', ''));
}

/** The name is that of a pulse wave, a lead or a colour. A bare "pulse" may as well be a rate. */
export function isWave(name: string): boolean {
  const role = roleByName({ name, unit: '', fs: 0 }, false);
  return role !== 'ignored' && role !== 'reference-rate';
}

export const mayBeCalledRate = (name: string): boolean => /\bpulse$/.test(plainName(name));

/** The name of a lead, with no other word beside it. */
export const isPlainLead = (name: string): boolean => PLAIN_LEAD.test(signalName(name));

/** What a table's reader calls a column that has no name. */
export const isUnnamedColumn = (name: string): boolean => /^column \d+$/.test(name);

/** A name such as `A1`, `column 2` or `voltage`, which says nothing of what was measured. */
export const isUnnamed = ({ name, unit }: ChannelInfo): boolean =>
  unit !== COARSE_UNIT && UNNAMED.test(plainName(name));

export const isOfAnotherOrgan = ({ name }: ChannelInfo): boolean =>
  DERIVED.test(plainName(name)) || OTHER_ORGAN.test(signalName(name));

export function roleByName({ name, unit, fs }: Omit<ChannelInfo, 'samples'>, inReferenceFile: boolean): ChannelRole {
  const plain = plainName(name);
  if (unit === FROM_INTERVALS_UNIT) return 'reference-rate';
  if (DERIVED.test(plain)) return 'ignored';
  if (isRate(name, unit) || (mayBeCalledRate(name) && fs < SLOWEST_WAVE_HZ)) return 'reference-rate';
  if (SATURATION.test(plain) && !/\b(wave\w*|pleth)$/.test(plain)) return 'ignored';
  if (PULSE_WAVE.test(plain) || SATURATION.test(plain)) return 'reference-ppg';
  if (colourOf(name)) return inReferenceFile ? 'ignored' : 'camera';
  if (!NAMES_A_LEAD.test(plain) && !isPlainLead(name)) return 'ignored';
  if (inReferenceFile || /\bref(erence)?\b|^refecg/.test(plain)) return 'reference-ecg';
  return /(?<![a-z])c ?ecg|capac/.test(plain) ? 'cecg' : /(?<![a-z])t ?ecg|textil/.test(plain) ? 'tecg' : 'ecg';
}
