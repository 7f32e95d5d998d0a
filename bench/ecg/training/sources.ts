// The public recordings that the network learns from.
import { flutterIn, readAnnotations } from '../../../main/formats/wfdb/annotations.ts';
import { without } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { seededRandom } from '../../../shared/dsp/random.ts';
import { resample } from '../../../shared/dsp/resample.ts';
import { argMax, sum } from '../../../shared/dsp/statistics.ts';
import { mendLead } from '../../../shared/ecg/leads.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { realData } from '../../../test/support/real-data.ts';
import { pinkNoise, whiteNoise } from '../disturbances.ts';
import { isSetAside, MIT_KINDS, readRecord, readTruths, recordNames, type Truths } from '../records.ts';
import type { Strip } from '../synthetic-heart.ts';
import { ALWAYS, covers, type Labelled, noLabels, spanAround } from './labelled.ts';
import { PACED, PERHAPS_PACED, undecidable, ventricularRuns } from './model-labels.ts';

/** A record with no beat marks. The network labels it for itself, once it has learnt from the others. */
export interface Unlabelled {
  name: string;
  leads: Float64Array[];
  alarm: Truths['alarms'] | null;
}

export interface Sources {
  mitdb: Labelled[];
  cudb: Labelled[];
  /** Two of twelve leads at a time. Their edge beats are unmarked, so they only lend their shapes. */
  ludb: Labelled[];
  unlabelled: Unlabelled[];
  selfLabelled: Labelled[];
  /** `ward` is what remains of the self-labelled records without their beats. */
  noises: Record<'em' | 'ma' | 'bw' | 'white' | 'pink' | 'ward', Float64Array[]>;
}

/** In samples: where a paced beat's spike lies around its mark. */
const SPIKE_REACH = { before: 45, after: 8 };
const NOISE_SAMPLES = 500_000;

const atLeadRate = ({ leads, fs }: Strip): Float64Array[] =>
  leads.map((lead) => resample(mendLead(lead, fs).samples, fs, LEAD_HZ));

const trainingNames = (folder: string): string[] => recordNames(folder).filter((name) => !isSetAside(folder, name));

/** The sharpest corner of the leads near a paced beat. */
function spikeOf(leads: Float64Array[], beatS: number): number {
  const first = Math.round(beatS * LEAD_HZ) - SPIKE_REACH.before;
  const corners = Array.from({ length: SPIKE_REACH.before + SPIKE_REACH.after }, (_, k) =>
    sum(leads.map((lead) => Math.abs(lead[first + k - 1] - 2 * lead[first + k] + lead[first + k + 1]) || 0)),
  );
  return (first + argMax(corners)) / LEAD_HZ;
}

async function readMitdb(name: string): Promise<Labelled> {
  const record = await readRecord('mitdb', `${name}.hea`);
  const marks = await readAnnotations(realData('mitdb', `${name}.atr`), record.fs);
  const beats = marks
    .filter(({ isBeat }) => isBeat)
    .map(({ timeS, code }) => ({ timeS, kind: code in MIT_KINDS ? MIT_KINDS[code] : 'usual' }));
  const [labels, leads] = [noLabels(), atLeadRate(record)];
  const spikes = beats.flatMap(({ kind, timeS }) => (kind === 'paced' ? spikeOf(leads, timeS) : []));
  const unclassified = beats.filter(({ kind }) => kind === null && spikes.length > 0);
  labels.unknown.spikes = unclassified.map(({ timeS }) => spanAround(timeS - 0.04, 0.14));
  return { ...labels, leads, beats, spikes, fibrillation: flutterIn(marks) };
}

async function readCudb(name: string, truth: Truths['cudb']): Promise<Labelled> {
  const unsure = undecidable(name);
  const runs = ventricularRuns(name);
  const episodes = truth.fibrillation.map(([start, end]): Span => ({ start, end }));
  const leads = atLeadRate(await readRecord('cudb', `${name}.hea`));
  const pacedS = PACED.includes(name) ? truth.beats.filter((timeS) => timeS < episodes[0].start - 1) : [];
  const afterPacing = pacedS.length > 0 ? [{ ...ALWAYS, start: pacedS[pacedS.length - 1] }] : [];
  return {
    leads,
    beats: truth.beats.map((timeS) => ({
      timeS,
      kind: covers(runs, timeS) ? 'ectopic' : pacedS.includes(timeS) ? 'paced' : null,
    })),
    spikes: pacedS.map((timeS) => spikeOf(leads, timeS)),
    runs,
    fibrillation: without(episodes, unsure),
    unknown: {
      beats: unsure,
      spikes: PERHAPS_PACED.includes(name) ? [ALWAYS] : afterPacing,
      runs: unsure,
      fibrillation: unsure,
      pauses: unsure,
    },
  };
}

async function readLudb(name: string): Promise<Labelled[]> {
  const record = await readRecord('ludb', `${name}.hea`);
  const leads = atLeadRate(record);
  const beats = record.beats.map((timeS) => ({ timeS, kind: 'usual' as const }));
  return leads.slice(0, 6).map((limb, l) => ({ ...noLabels(), beats, leads: [limb, leads[6 + l]] }));
}

async function readUnlabelled(): Promise<Unlabelled[]> {
  const alarms = readTruths('alarms');
  const records: Unlabelled[] = [];
  for (const folder of ['alarms', 'textile']) {
    for (const name of trainingNames(folder)) {
      records.push({ name, leads: atLeadRate(await readRecord(folder, `${name}.hea`)), alarm: alarms[name] ?? null });
    }
  }
  return records;
}

export async function readSources(): Promise<Sources> {
  const cudb = readTruths('cudb');
  const noise = async (name: string): Promise<Float64Array[]> => atLeadRate(await readRecord('nstdb', `${name}.hea`));
  const random = seededRandom(0);
  return {
    mitdb: await Promise.all(trainingNames('mitdb').map(readMitdb)),
    cudb: await Promise.all(trainingNames('cudb').map((name) => readCudb(name, cudb[name]))),
    ludb: (await Promise.all(recordNames('ludb').map(readLudb))).flat(),
    unlabelled: await readUnlabelled(),
    selfLabelled: [],
    noises: {
      em: await noise('em'),
      ma: await noise('ma'),
      bw: await noise('bw'),
      white: [whiteNoise(random, NOISE_SAMPLES)],
      pink: [pinkNoise(random, NOISE_SAMPLES)],
      ward: [],
    },
  };
}
