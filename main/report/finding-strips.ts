import { lengthOf } from '../../shared/beats/spans.ts';
import type { AnalysisView, ReviewedFinding } from '../../shared/contract/review.ts';
import { gravestFirst, isStanding } from '../../shared/review/finding-words.ts';
import { inputChannels } from '../../shared/review/roles.ts';
import { gridOver, type OpenChannel, readOnGrid } from '../recording/channel.ts';
import type { OpenRecording } from '../recording/open.ts';
import type { FindingStrip } from './report-data.ts';

/** At 25 mm/s this fills the width of a page. */
export const STRIP_S = 7;
const LEAD_IN_S = 1.5;
const MOST_STRIPS = 4;
const MOST_LEADS = 3;

/** The gravest of each kind come before the second of any. */
function illustrated(findings: ReviewedFinding[]): ReviewedFinding[] {
  const ranked = gravestFirst(findings.filter(isStanding));
  const firsts = ranked.filter(({ kind }, i) => kind !== ranked[i - 1]?.kind);
  return gravestFirst([...new Set([...firsts, ...ranked])].slice(0, MOST_STRIPS));
}

async function stripOf(channels: OpenChannel[], finding: ReviewedFinding): Promise<FindingStrip> {
  const fastest = channels.reduce((best, channel) => (channel.fs > best.fs ? channel : best));
  const wantedS = finding.start - Math.max(LEAD_IN_S, (STRIP_S - lengthOf(finding)) / 2);
  const start = Math.max(fastest.start, Math.min(wantedS, fastest.end - STRIP_S));
  const grid = gridOver(fastest, { start, end: start + STRIP_S }, 0);
  const leads: FindingStrip['leads'] = [];
  for (const channel of channels) {
    const samples = Array.from(await readOnGrid(channel, grid), (value) =>
      Number.isFinite(value) ? Number(value.toPrecision(7)) : null,
    );
    leads.push({ name: channel.name, unit: channel.unit, samples });
  }
  // Where there is no room for all, a dead lead must not take the place of a live one.
  const dead = leads.filter(({ samples }) => samples.every((value) => value === null || value === samples[0]));
  const shown = [...leads.filter((lead) => !dead.includes(lead)), ...dead].slice(0, MOST_LEADS);
  return { findingId: finding.id, startS: grid.firstSampleS, fs: grid.fs, leads: shown };
}

export async function findingStrips(
  opened: OpenRecording | null,
  { analysis: { parameters, roles }, findings }: AnalysisView,
): Promise<FindingStrip[]> {
  const channels = opened && parameters.modality === 'ecg' ? inputChannels(opened.channels, roles, 'ecg') : [];
  const strips: FindingStrip[] = [];
  for (const finding of channels.length > 0 ? illustrated(findings) : []) strips.push(await stripOf(channels, finding));
  return strips;
}
