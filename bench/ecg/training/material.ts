// One training strip: a real or composed heart, as a monitor, a wearable or a seat would record it.
import { lengthOf } from '../../../shared/beats/spans.ts';
import type { Random } from '../../../shared/dsp/random.ts';
import { median } from '../../../shared/dsp/statistics.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { addSource, addTaps, spreadOver } from '../disturbances.ts';
import { between } from '../synthetic-heart.ts';
import {
  addArtefacts,
  addDropout,
  addElectrodeNoise,
  addSensorNoise,
  addUpheaval,
  fade,
  loseLead,
  oneOrAllLeads,
  passMonitor,
  pullOff,
} from './artefacts.ts';
import { drawn, happens, pick } from './chance.ts';
import { ALWAYS, excerpt, type Labelled, noLabels, secondsOf } from './labelled.ts';
import { composedHeart } from './rhythms.ts';
import type { Sources } from './sources.ts';

/** A moment worth learning from: most of a long record is one steady rhythm. */
function momentIn(random: Random, record: Labelled): number {
  const episodes = [...record.runs, ...record.fibrillation];
  if (episodes.length > 0 && happens(random, 0.4)) {
    const episode = pick(random, episodes);
    return episode.start + random.uniform() * lengthOf(episode);
  }
  const ectopic = record.beats.filter(({ kind }, i) => kind === 'ectopic' && record.beats[i + 1]?.kind === 'ectopic');
  if (ectopic.length > 0 && happens(random, 0.3)) return pick(random, ectopic).timeS;
  // An alarm's record has its trouble in the quarter minute before it.
  return secondsOf(record) < 100 && happens(random, 0.5)
    ? between(random, 48, 60)
    : random.uniform() * secondsOf(record);
}

/** Scales the leads together, so that the usual swing of the largest is one. */
function normalised(strip: Labelled): Labelled {
  const swings = strip.leads.map((lead) => {
    const ranges: number[] = [];
    for (let from = 0; from < lead.length; from += 1.5 * LEAD_HZ) {
      let range = 0;
      for (let i = from + 12; i < Math.min(lead.length, from + 1.5 * LEAD_HZ); i++)
        range = Math.max(range, Math.abs(lead[i] - lead[i - 12]));
      ranges.push(range);
    }
    return median(ranges);
  });
  const gain = 1 / (Math.max(...swings) || 1);
  for (const lead of strip.leads) for (let i = 0; i < lead.length; i++) lead[i] *= gain;
  return strip;
}

function realHeart(random: Random, records: Labelled[], seconds: number): Labelled {
  const record = pick(random, records);
  const speed = happens(random, 0.4) ? 1 : spreadOver(random, 0.75, 1.3);
  const fromS = momentIn(random, record) - between(random, 0.15, 0.85) * seconds * speed;
  return normalised(excerpt(record, Math.max(0, Math.min(secondsOf(record) - seconds * speed, fromS)), seconds, speed));
}

function remixed(random: Random, heart: Labelled, leadCount: number, size: number): Labelled {
  const leads = Array.from({ length: leadCount }, () => new Float64Array(heart.leads[0].length));
  for (const lead of heart.leads)
    addSource(
      { leads },
      lead,
      leads.map(() => size * random.normal()),
    );
  return { ...heart, leads };
}

function byContact(random: Random, sources: Sources, heart: Labelled, isComposed: boolean): Labelled {
  const layout = drawn(random, { own: 4.5, one: 4, mixed: heart.leads.length > 1 ? 1.5 : 0 });
  let strip = heart;
  if (layout === 'one') strip = normalised({ ...heart, leads: [pick(random, heart.leads)] });
  if (layout === 'mixed') strip = remixed(random, heart, pick(random, [1, 2, 2, 2, 3, 4]), 0.7);
  if (happens(random, 0.15)) fade(strip, random);
  if (happens(random, isComposed ? 0.96 : 0.4)) addSensorNoise(strip, random, sources, spreadOver(random, 0.001, 0.05));
  const noise = drawn(random, { none: isComposed ? 1.5 : 4, slight: 2.5, bursts: 2, heavy: 2.5 });
  if (noise === 'slight') addArtefacts(strip, random, sources, spreadOver(random, 0.01, 0.12));
  if (noise === 'bursts')
    addArtefacts(strip, random, sources, spreadOver(random, 0.01, 0.1), spreadOver(random, 0.1, 0.8));
  if (noise === 'heavy')
    addArtefacts(strip, random, sources, spreadOver(random, 0.15, 0.9), spreadOver(random, 0.05, 0.4));
  passMonitor(strip, random);
  if (happens(random, 0.04)) addUpheaval(strip, random, sources);
  if (happens(random, 0.015)) pullOff(strip, random);
  if (strip.leads.length > 1 && happens(random, 0.05)) loseLead(strip, random, sources);
  return strip;
}

function throughClothes(random: Random, sources: Sources, heart: Labelled): Labelled {
  const leadCount = pick(random, [2, 3, 4, 5, 7, 7, 7]);
  const strip = remixed(random, heart, leadCount, 0.5);
  if (happens(random, 0.3)) fade(strip, random);
  addSensorNoise(strip, random, sources, spreadOver(random, 0.015, 0.2));
  const add = happens(random, 0.75) ? addElectrodeNoise : addArtefacts;
  add(strip, random, sources, spreadOver(random, 0.15, 0.9) * Math.sqrt(leadCount));
  return strip;
}

/** Whether a heart beats unseen under it cannot be known, so it teaches nothing about pauses. */
function noiseAlone(random: Random, sources: Sources, seconds: number): Labelled {
  const leads = Array.from({ length: pick(random, [1, 1, 2, 2, 3, 7]) }, () => new Float64Array(seconds * LEAD_HZ));
  const strip = { ...noLabels(), leads };
  strip.unknown.pauses.push(ALWAYS);
  addSensorNoise(strip, random, sources, spreadOver(random, 0.01, 0.2));
  if (happens(random, 0.6)) addElectrodeNoise(strip, random, sources, 1);
  return strip;
}

export function trainingStrip(random: Random, sources: Sources): Labelled {
  const seconds = pick(random, [10, 10, 15, 15, 20]);
  const setting = drawn(random, { contact: 79, clothes: 18, nobody: 3 });
  if (setting === 'nobody') return noiseAlone(random, sources, seconds);
  const isContact = setting === 'contact';
  const selfLabelled = sources.selfLabelled.length > 0 ? 33 : 0;
  const origin = drawn(random, {
    composed: isContact ? 40 : 20,
    mitdb: isContact ? 15 : 35,
    cudb: isContact ? 12 : 2,
    selfLabelled,
  });
  const heart =
    origin === 'composed' ? composedHeart(random, sources, seconds) : realHeart(random, sources[origin], seconds);
  const strip = isContact
    ? byContact(random, sources, heart, origin === 'composed')
    : throughClothes(random, sources, heart);
  if (happens(random, 0.05)) addDropout(strip, random);
  if (strip.leads.length > 1 && happens(random, 0.05)) {
    const gains = oneOrAllLeads(random, strip, spreadOver(random, 0.5, 5), 0.7);
    addTaps({ fs: LEAD_HZ, leads: strip.leads }, random, spreadOver(random, 0.35, 1.5), gains);
    strip.unknown.spikes.push(ALWAYS);
  }
  return strip;
}
