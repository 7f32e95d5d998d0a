import type { Span } from '../../../shared/contract/time.ts';
import { FINDING_NAMES, isGrave, isStanding, statusText } from '../../../shared/review/finding-words.ts';
import { countsInRange } from '../../../shared/review/summary.ts';
import { counted, fixed } from '../../../shared/text/format.ts';
import { drawEcgPaper, MM_PER_S, type Paper, paperHeight } from '../pdf/ecg-paper.ts';
import { BLOCK_GAP, INK, type Line, type Sheet } from '../pdf/sheet.ts';
import type { ReportData, ReportedAnalysis, Strip } from '../report-data.ts';
import { componentLane } from '../strips/component.ts';
import { lanesOf } from '../strips/lanes.ts';
import { extremePlans, STRIP_S } from '../strips/plan.ts';
import { MODALITY_NAMES, statusOf, timesOf } from '../wording.ts';
import { rankedFindings } from './findings.ts';

/** So many of the tallest lanes fit on a page. */
const LANES_TOGETHER = 4;
/** Two strips that start this near to where the other ends are continuous. */
const SEAM_S = 0.05;
/** A finding that ends this near the end of the analysis may go on. */
const OPEN_END_S = 1.5;
const TITLE = { size: 8.5, bold: true };
const NOTE = { size: 7, colour: INK.muted };
const SECTIONS = {
  finding: 'Strips of the findings',
  pin: 'Pinned by the reviewer',
  extreme: 'Slowest and fastest',
};

const FILES_LOST = 'The leads cannot be printed: a source file was missing, or had changed since it was imported';

/** How to read these strips. */
export function keyTo(shown: Illustration[]): Line {
  const rows = shown.flatMap((illustration) => illustration.rows);
  const hasLeads = rows.some(({ paper }) => paper.lanes.length > 0);
  const text = `${MM_PER_S} mm/s${hasLeads ? ' on a 1 mm grid' : ''}, if printed on A4 at 100%. Bar: the stretch in question. • a counted ${hasLeads ? 'beat, V a ventricular one, P a paced one' : 'pulse'}.`;
  return [rows.length > 0 ? text : '', NOTE];
}

interface Subject {
  section: keyof typeof SECTIONS;
  title: string;
  text: string;
  marked: Paper['marked'];
  gain?: number;
  /** Where it stands in its section. */
  rank: number;
}

/** The strips that show one thing. */
export interface Illustration extends Subject {
  /** With a caption where there are several. None where the leads are missing. */
  rows: { caption: string; paper: Paper }[];
}

function subjectOf(strip: Strip, entry: ReportedAnalysis, data: ReportData, findingIds: string[]): Subject | null {
  const times = timesOf(data);
  const { modality } = entry.analysis.parameters;
  const finding = entry.findings.find(({ id }) => id === strip.findingId);
  if (finding)
    return {
      section: 'finding',
      title: `${FINDING_NAMES[finding.kind]} (${MODALITY_NAMES[modality]}) at ${times.span(finding)}, ${statusText(finding)}`,
      text: finding.text,
      marked: { start: finding.start, end: finding.end, colour: isGrave(finding) ? INK.grave : INK.mild },
      rank: findingIds.indexOf(modality + finding.id),
    };
  const pin = data.review.pins.find(({ id }) => id === strip.pinId);
  if (pin)
    return {
      section: 'pin',
      title: `Pinned at ${times.span(pin)}${pin.label && `: ${pin.label}`}`,
      text: '',
      marked: { start: pin.start, end: pin.end, colour: INK.accent },
      gain: pin.gainMmPerMv,
      rank: pin.start,
    };
  const window = entry.windows.find(({ index }) => index === strip.window);
  if (!window) return null;
  const isCounted = countsInRange(window);
  const among = entry.windows.every(countsInRange) ? '' : isCounted ? ' counted' : ' doubtful';
  return {
    section: 'extreme',
    title: `${strip.extreme === 'slowest' ? 'Slowest' : 'Fastest'}${among} window (${MODALITY_NAMES[modality]}): a mean of ${fixed(window.final.heartRate, 0)} bpm at ${times.span(window)}${isCounted ? `, ${statusOf(window)}` : ''}`,
    text: isCounted ? '' : `It is left out of mean and range. ${window.caution ?? window.automatic.reason ?? ''}`,
    marked: { start: window.start, end: window.end, colour: INK.reference },
    rank: 0,
  };
}

function captionOf(strips: Strip[], i: number, marked: Span, data: ReportData): string {
  if (i === 0) return '';
  const skippedS = strips[i].startS - strips[i - 1].startS - STRIP_S;
  if (Math.abs(skippedS) < SEAM_S) return 'Continued.';
  if (skippedS < 0) return 'Continued, with an overlap, to the end of the recording.';
  const skipped = `The ${fixed(skippedS, skippedS < 10 ? 1 : 0)} s before this strip are not printed.`;
  const lastsToEnd = data.analyses.every(({ windows }) => marked.end > (windows.at(-1)?.end ?? 0) - OPEN_END_S);
  return `${lastsToEnd ? 'It lasts to the end of the analysis' : `The marked stretch ends at ${timesOf(data).time(marked.end)}`}. ${skipped}`;
}

function illustrationOf(subject: Subject, strips: Strip[], entry: ReportedAnalysis, data: ReportData): Illustration {
  const [{ leads, ofLeads = 0, isMissing }] = strips;
  const { marked, gain } = subject;
  const ecg = data.analyses.find(({ analysis }) => analysis.parameters.modality === 'ecg');
  const lanes = lanesOf(strips, { gain, hasBeats: (ecg?.summary.coverage ?? 0) > 0.5 });
  // An ECG's component misleads without the leads beside it.
  const derived = [...(ecg && lanes.length > 0 ? [ecg] : []), ...data.analyses.filter((one) => one !== ecg)];
  const rows = strips.flatMap(({ startS, fs }, i) => {
    const components = derived
      .map((one) => componentLane(one, { start: startS, end: startS + STRIP_S }))
      .filter(({ pieces }) => pieces.length > 0);
    const groups = Math.max(components.length > 0 ? 1 : 0, Math.ceil(lanes.length / LANES_TOGETHER));
    return Array.from({ length: groups }, (_, group) => ({
      caption: group > 0 ? 'The same seconds in further channels.' : captionOf(strips, i, marked, data),
      paper: {
        ...{ startS, fs, marked },
        lanes: lanes
          .slice(group * LANES_TOGETHER, (group + 1) * LANES_TOGETHER)
          .map(({ rowsMm, ...lane }) => ({ ...lane, mm: rowsMm[i] })),
        components: group === groups - 1 ? components : [],
      },
    }));
  });
  const remarks = [
    subject.text,
    ofLeads > leads.length &&
      `${leads.length} of the ${ofLeads} leads are shown. The beats are found in all together, through noise and motion that may hide them in each.`,
    isMissing && `${FILES_LOST}${data.review.signature?.seal ? ', when this version was signed' : ''}.`,
    !isMissing && entry === ecg && lanes.length === 0 && 'The signed version holds no leads for it.',
    entry !== ecg && rows.length === 0 && 'There is no wave to print.',
  ];
  return { ...subject, text: remarks.filter(Boolean).join(' '), rows };
}

/** A version that was signed before the extremes had strips still has its waveforms. */
function stripsIn(entry: ReportedAnalysis, durationS: number): Strip[] {
  if (entry.strips.some(({ extreme }) => extreme)) return entry.strips;
  const extremes = extremePlans(entry, durationS).flatMap(({ subject, startsS }) =>
    startsS.map((startS): Strip => ({ ...subject, startS, fs: 1, leads: [] })),
  );
  return [...entry.strips, ...extremes];
}

/** The findings, gravest first, and then the pins and the extremes. */
export function illustrations(data: ReportData): Illustration[] {
  const findingIds = rankedFindings(data).map(({ modality, id }) => modality + id);
  const all = data.analyses.flatMap((entry) => {
    const groups = new Map<string, Strip[]>();
    for (const strip of stripsIn(entry, data.recording.durationS)) {
      const key = JSON.stringify([strip.findingId, strip.pinId, strip.window]);
      groups.set(key, [...(groups.get(key) ?? []), strip]);
    }
    return [...groups.values()].flatMap((strips) => {
      const subject = subjectOf(strips[0], entry, data, findingIds);
      return subject ? illustrationOf(subject, strips, entry, data) : [];
    });
  });
  // A strip shows both signals, so a window that is an extreme of both is printed once, under the ECG's rate.
  const isRepeated = (one: Illustration, i: number): boolean =>
    one.section === 'extreme' &&
    all
      .slice(i + 1)
      .some(
        ({ section, marked, rows }) =>
          section === 'extreme' &&
          rows.some(({ paper }) => paper.lanes.length > 0) &&
          marked.start === one.marked.start,
      );
  const distinct = all.filter((one, i) => !isRepeated(one, i));
  return Object.keys(SECTIONS).flatMap((name) =>
    distinct.filter(({ section }) => section === name).sort((a, b) => a.rank - b.rank),
  );
}

/** Of its title and its first `rowCount` rows. */
export function illustrationHeight(sheet: Sheet, { title, text, rows }: Illustration, rowCount = rows.length): number {
  return rows.slice(0, rowCount).reduce(
    (height, { caption, paper }) => height + sheet.heightOfLines([[caption, NOTE]]) + paperHeight(paper) + BLOCK_GAP,
    sheet.heightOfLines([
      [title, TITLE],
      [text, NOTE],
    ]),
  );
}

export function drawIllustration(sheet: Sheet, illustration: Illustration, data: ReportData): void {
  const { title, text, rows } = illustration;
  sheet.need(illustrationHeight(sheet, illustration, 1));
  sheet.lines([
    [title, TITLE],
    [text, NOTE],
  ]);
  for (const { caption, paper } of rows) {
    if (caption && sheet.need(sheet.heightOfLines([[caption, NOTE]]) + paperHeight(paper)))
      sheet.paragraph(title, TITLE);
    sheet.lines([[caption, NOTE]]);
    drawEcgPaper(sheet, paper, timesOf(data));
  }
}

export function drawStrips(sheet: Sheet, all: Illustration[], onFirstPage: Illustration[], data: ReportData): void {
  const standing = data.analyses.flatMap(({ findings }) => findings.filter(isStanding)).length;
  const without = standing - all.filter(({ section }) => section === 'finding').length;
  const rest = all.filter((illustration) => !onFirstPage.includes(illustration));
  for (const [i, illustration] of rest.entries()) {
    const { section } = illustration;
    if (section !== rest[i - 1]?.section) {
      const more =
        section === 'finding' && without > 0
          ? `Listed later, without a strip: ${counted(without, 'further finding')}.`
          : '';
      const notes: Line[] = [keyTo(rest), [more, NOTE]];
      sheet.heading(SECTIONS[section], sheet.heightOfLines(notes) + illustrationHeight(sheet, illustration, 1));
      sheet.lines(notes);
    }
    drawIllustration(sheet, illustration, data);
  }
}

/** What fits in `room`. A finding whose end does not fit shows its onset, and no lesser strip takes a finding's place. */
export function stripsWithin(sheet: Sheet, all: Illustration[], room: number): Illustration[] {
  const shown: Illustration[] = [];
  let left = room;
  for (const whole of all) {
    const onset = {
      ...whole,
      text: `${whole.text} This is its onset; all of its strips follow overleaf.`,
      rows: whole.rows.slice(0, 1),
    };
    const choices = whole.section === 'finding' && shown.length === 0 ? [whole, onset] : [whole];
    const fitting = choices.find((one) => illustrationHeight(sheet, one) <= left);
    if (fitting) shown.push(fitting);
    if (fitting) left -= illustrationHeight(sheet, fitting);
    if (fitting !== whole && whole.section === 'finding') break;
  }
  return shown;
}
