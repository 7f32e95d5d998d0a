import { merged } from '../../../shared/beats/spans.ts';
import type { Plot, Series } from '../../../shared/contract/plot.ts';
import type { ReviewedWindow } from '../../../shared/contract/review.ts';
import {
  FINDING_KINDS,
  FINDING_NAMES,
  isGrave,
  isStanding,
  isUndecided,
} from '../../../shared/review/finding-words.ts';
import { timeAxis } from '../../../shared/time/axis.ts';
import { INK } from '../pdf/sheet.ts';
import type { ReportData, ReportedAnalysis } from '../report-data.ts';
import { MODALITY_NAMES, timesOf } from '../wording.ts';

/** A narrower axis would make an even rate look restless. */
const LEAST_AXIS_BPM = 30;
const MOST_DOTS = 200;

type Tracks = NonNullable<Plot['tracks']>;

function findingTracks({ findings }: ReportedAnalysis): Tracks {
  return FINDING_KINDS.map((kind) => ({
    name: FINDING_NAMES[kind],
    colour: isGrave({ kind }) ? INK.grave : INK.warning,
    spans: findings
      .filter((finding) => finding.kind === kind && isStanding(finding))
      .map((finding) => ({ start: finding.start, end: finding.end, isOpen: isUndecided(finding) })),
  }));
}

/** The reviewer's marks and pins lie over the first of the trends. */
export function trendOf(entry: ReportedAnalysis, data: ReportData): Plot {
  const { analysis, windows } = entry;
  const own: Tracks = [
    { name: 'Marks', colour: INK.muted, spans: data.review.intervals },
    { name: 'Pinned strips', colour: INK.accent, spans: data.review.pins },
  ];
  const tracks = [...findingTracks(entry), ...(entry === data.analyses[0] ? own : [])];
  // One axis for both signals, which also holds what was marked outside the analysis.
  const covered = merged([...data.analyses.flatMap((one) => one.windows), ...own.flatMap(({ spans }) => spans)]);
  const span = {
    start: Math.max(0, covered.at(0)?.start ?? 0),
    end: Math.min(data.recording.durationS, covered.at(-1)?.end ?? 1),
  };

  const x = windows.map(({ start, end }) => (start + end) / 2);
  const rates = (shown: (window: ReviewedWindow) => boolean): Series['y'] =>
    windows.map((window) => (shown(window) ? window.final.heartRate : null));
  const isDoubtful = ({ decision, automatic, caution }: ReviewedWindow): boolean =>
    decision ? caution !== null : automatic.confidence === 'doubtful';
  const sure = rates((window) => !isDoubtful(window));
  const reference = windows.map(({ automatic }) => automatic.referenceHeartRate);
  const all = [...rates(() => true), ...reference].filter((bpm) => bpm !== null).sort((a, b) => a - b);
  const [low = 60, high = 100] = [all[0], all.at(-1)];
  const margin = Math.max(5, (LEAST_AXIS_BPM - high + low) / 2);
  return {
    title: `${MODALITY_NAMES[analysis.parameters.modality]}: heart rate, as the mean of each ${analysis.parameters.windowS} s`,
    ...timeAxis(timesOf(data), span, 7),
    yLabel: 'bpm',
    yRange: [Math.max(0, low - margin), high + margin],
    bands: { name: 'No rate', spans: merged(windows.filter(({ final }) => final.heartRate === null)) },
    tracks: tracks.filter(({ spans }) => spans.length > 0),
    series: [
      { name: 'Reference', kind: windows.length > 1 ? 'dashed' : 'rings', x, y: reference, colour: INK.reference },
      { name: 'Measured', kind: 'line', x, y: sure, colour: INK.accent },
      {
        name: '',
        kind: 'dots',
        x,
        y: sure.map((bpm, i) => (windows.length <= MOST_DOTS || !(sure[i - 1] || sure[i + 1]) ? bpm : null)),
        colour: INK.accent,
      },
      { name: 'Doubtful', kind: 'rings', x, y: rates(isDoubtful), colour: INK.warning },
      {
        name: 'Set by the reviewer',
        kind: 'crosses',
        x,
        y: rates(({ decision }) => decision?.verdict === 'overruled'),
        colour: INK.text,
      },
    ],
  };
}
