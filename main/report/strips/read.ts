import { overlaps } from '../../../shared/beats/spans.ts';
import type { AnalysisView, Review } from '../../../shared/contract/review.ts';
import type { ChannelLevels } from '../../../shared/contract/signals.ts';
import { beatSnrDb } from '../../../shared/ecg/beat-snr.ts';
import { inputChannels } from '../../../shared/review/roles.ts';
import { goesWithReference, isLead } from '../../../shared/signals/channels.ts';
import { fastestOf, gridOver, type OpenChannel, readOnGrid } from '../../recording/channel.ts';
import { readLevels } from '../../recording/display.ts';
import type { OpenRecording } from '../../recording/open.ts';
import type { IllustratedView, Strip } from '../report-data.ts';
import { type Plan, plansOf, STRIP_S } from './plan.ts';

const MOST_LEADS = 3;
/** The rhythm strips of a twelve-lead ECG. */
const RHYTHM_LEADS = /^(ii|v1|v5)$/i;
/** A difference over this time keeps the QRS complex, and drops the baseline. */
const SLOPE_S = 0.02;

interface Sources {
  review: Review;
  opened: OpenRecording | null;
  ecg: AnalysisView | undefined;
  levelsOf(channel: OpenChannel): Promise<ChannelLevels | null>;
}

/** How alike the beats are in this stretch of the lead, in dB. A dead lead comes last, and no lead for having no beats. */
async function clarityOf(channel: OpenChannel, startS: number, ecg: AnalysisView): Promise<number> {
  const span = { start: startS, end: startS + STRIP_S };
  const grid = gridOver(channel, span, 0);
  const samples = await readOnGrid(channel, grid);
  const lag = Math.ceil(SLOPE_S * grid.fs);
  const slopes = samples.map((value, i) => value - samples[i - lag] || 0);
  if (slopes.every((slope) => slope === 0)) return -Number.MAX_VALUE;
  if (RHYTHM_LEADS.test(channel.name)) return Number.MAX_VALUE;
  const beats = ecg.windows.flatMap((window) => (overlaps(window, span) ? window.final.beats : []));
  return (
    beatSnrDb(
      slopes,
      grid.fs,
      beats.map((timeS) => timeS - grid.firstSampleS),
    ) ?? 0
  );
}

async function clearest(leads: OpenChannel[], startS: number, ecg: AnalysisView): Promise<OpenChannel[]> {
  if (leads.length <= MOST_LEADS) return leads;
  const clarities = new Map<OpenChannel, number>();
  for (const lead of leads) clarities.set(lead, await clarityOf(lead, startS, ecg));
  const best = [...clarities].sort(([, a], [, b]) => b - a).slice(0, MOST_LEADS);
  return leads.filter((lead) => best.some(([one]) => one === lead));
}

/** As the reviewer saw them: the reference moved by its offset, and never while it is hidden. */
function pinned({ channels, description }: OpenRecording, review: Review, ids: string[]): OpenChannel[] {
  return ids
    .flatMap((id) => channels.find((channel) => channel.id === id) ?? [])
    .flatMap((channel) => {
      if (!goesWithReference(channel, description, review.roles)) return channel;
      return review.blind ? [] : { ...channel, start: channel.start + review.referenceOffsetS };
    });
}

async function stripsOf({ subject, startsS, channelIds }: Plan, sources: Sources): Promise<Strip[]> {
  const { review, opened, ecg, levelsOf } = sources;
  const own = opened && channelIds ? pinned(opened, review, channelIds) : [];
  const inputs = opened && ecg && own.length === 0 ? inputChannels(opened.channels, ecg.analysis.roles, 'ecg') : [];
  const channels = ecg && inputs.length > 0 ? await clearest(inputs, startsS[0], ecg) : own;
  if (channels.length === 0) {
    const isMissing = !opened && Boolean(ecg ?? channelIds);
    return startsS.map((startS) => ({ ...subject, startS, fs: 1, leads: [], isMissing }));
  }
  const fastest = fastestOf(channels);
  const strips: Strip[] = [];
  for (const start of startsS) {
    const grid = gridOver(fastest, { start, end: start + STRIP_S }, 0);
    const leads: Strip['leads'] = [];
    for (const channel of channels) {
      const samples = Array.from(await readOnGrid(channel, grid), (value) =>
        Number.isFinite(value) ? Number(value.toPrecision(7)) : null,
      );
      const { name, unit } = channel;
      leads.push({ name, unit, samples, levels: await levelsOf(channel), isOther: !isLead(channel, review.roles) });
    }
    strips.push({ ...subject, startS: grid.firstSampleS, fs: grid.fs, leads, ofLeads: inputs.length });
  }
  return strips;
}

/** Adds to each view the strips that its report prints. `opened` is null where the files are missing or have changed. */
export async function illustratedViews(
  views: AnalysisView[],
  review: Review,
  opened: OpenRecording | null,
  durationS: number,
): Promise<IllustratedView[]> {
  const levels = new Map<string, ChannelLevels | null>();
  const sources: Sources = {
    ...{ review, opened },
    ecg: views.find(({ analysis }) => analysis.parameters.modality === 'ecg'),
    async levelsOf(channel) {
      if (!levels.has(channel.id)) levels.set(channel.id, await readLevels(channel));
      return levels.get(channel.id) ?? null;
    },
  };
  const result: IllustratedView[] = [];
  for (const view of views) {
    const strips: Strip[] = [];
    const pins = view === (sources.ecg ?? views[0]) ? review.pins : [];
    for (const plan of plansOf(view, pins, durationS)) strips.push(...(await stripsOf(plan, sources)));
    result.push({ ...view, strips });
  }
  return result;
}
