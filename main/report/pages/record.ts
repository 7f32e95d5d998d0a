import { catalogue } from '../../../shared/catalogue.ts';
import type { Decision, ReviewedWindow } from '../../../shared/contract/review.ts';
import { referenceText, referenceTrouble } from '../../../shared/review/reference.ts';
import { inputChannels } from '../../../shared/review/roles.ts';
import { counted, fixed } from '../../../shared/text/format.ts';
import type { TimeWriter } from '../../../shared/time/display.ts';
import type { Sheet } from '../pdf/sheet.ts';
import { drawTable } from '../pdf/table.ts';
import type { ReportData, ReportedAnalysis } from '../report-data.ts';
import { MODALITY_NAMES, timesOf } from '../wording.ts';

const FORMAT_1_COVER = 'Signed in format 1, whose signature covers the estimates and the audit trail.';

function changeText({ automatic, caution }: ReviewedWindow, { component, beatsEdited, heartRate }: Decision): string {
  const what = [
    component !== automatic.component && `component ${component} for ${automatic.component ?? 'none'}`,
    beatsEdited && 'beats edited',
  ].filter(Boolean);
  const rate = (bpm: number | null): string => (bpm === null ? 'no rate' : `${fixed(bpm, 1)} bpm`);
  return `Overruled: ${[...what, `${rate(automatic.heartRate)} became ${rate(heartRate)}`].join('; ')}${caution ? `. ${caution}` : ''}`;
}

function manner({ earlierDecision }: ReviewedWindow, { together }: Decision): string {
  const how = together ? `among ${together} decided at once` : 'one by one';
  return earlierDecision ? `${how}, on another analysis` : how;
}

/** Neighbouring windows with the same verdict from the same reviewer share a row. */
function decisionRows({ windows, analysis }: ReportedAnalysis, times: TimeWriter): string[][] {
  const runs: { first: ReviewedWindow; last: ReviewedWindow; decision: Decision }[] = [];
  for (const window of windows) {
    const { decision } = window;
    const run = runs.at(-1);
    if (!decision) continue;
    const continues =
      run?.last.index === window.index - 1 &&
      decision.verdict !== 'overruled' &&
      decision.verdict === run.decision.verdict &&
      decision.reason === run.decision.reason &&
      decision.together === run.decision.together &&
      Boolean(window.earlierDecision) === Boolean(run.last.earlierDecision) &&
      decision.reviewer === run.decision.reviewer;
    if (continues) run.last = window;
    else runs.push({ first: window, last: window, decision });
  }
  return runs.map(({ first, last, decision }) => [
    times.span({ start: first.start, end: last.end }),
    MODALITY_NAMES[analysis.parameters.modality],
    decision.verdict === 'overruled'
      ? changeText(first, decision)
      : `${decision.verdict === 'accepted' ? 'Accepted' : 'Rejected'}: ${counted(last.index - first.index + 1, 'window')}, ${manner(first, decision)}${decision.reason ? `. Reason: ${decision.reason}` : ''}`,
    decision.reviewer,
  ]);
}

export function drawReview(sheet: Sheet, data: ReportData): void {
  const { analyses, review, audit, flaws } = data;
  const times = timesOf(data);
  sheet.heading('Review');
  const decisions = analyses.flatMap((entry) => decisionRows(entry, times));
  if (decisions.length === 0) sheet.paragraph('No window was accepted, overruled or rejected by a reviewer.');
  drawTable(sheet, ['Time', 'Signal', 'Decision', 'Reviewer'], decisions);
  const remarks = [
    ...review.notes.map((note) => ({ ...note, kind: `${MODALITY_NAMES[note.modality]} note` })),
    ...review.intervals.map((interval) => ({ ...interval, kind: 'Mark', text: interval.label })),
    ...review.pins.map((pin) => ({ ...pin, kind: 'Pinned strip', text: pin.label })),
  ].sort((a, b) => a.start - b.start);
  drawTable(
    sheet,
    ['Time', 'Kind', 'Text'],
    remarks.map((remark) => [times.span(remark), remark.kind, remark.text]),
  );
  const last = audit.events.at(-1);
  drawTable(sheet, null, [
    ...(review.signature?.statement ? [['Statement', review.signature.statement]] : []),
    ...audit.events
      .filter(({ action }) => action === 'reopen')
      .map(({ summary, reviewer }) => ['Reopened', `${summary} (${reviewer})`]),
    ...audit.events
      .filter(({ action }) => action === 'restore')
      .map(({ sequence, summary }) => [`Event ${sequence}`, times.summary(summary)]),
    ...(review.signature ? [['Signed content', review.signature.seal?.content ?? FORMAT_1_COVER]] : []),
    ...(last
      ? [
          [
            'Audit trail',
            `${counted(audit.events.length, 'event')}, ${audit.brokenAt !== null ? 'chain broken' : flaws.length > 0 ? 'check failed' : 'chain intact'}`,
          ],
          ['Last hash', last.hash],
        ]
      : []),
  ]);
}

function methodRows({ analysis, findingSearch: { limits } }: ReportedAnalysis, data: ReportData): string[][] {
  const [{ recording }, times] = [data, timesOf(data)];
  const { parameters, roles, productVersion } = analysis;
  const { modality, method, inputSet, selector, windowS, stepS, fromS, toS, ...optional } = parameters;
  const { pauseS: _pause, slowBpm: _slow, fastBpm: _fast, ...others } = optional;
  const described = (name: string, table: 'methods' | 'inputSets' | 'selectors'): string => {
    const entry = catalogue()[table].find((one) => one.name === name && one.modalities.includes(modality));
    return entry ? `${name}: ${entry.summary}${entry.source ? ` (${entry.source})` : ''}` : name;
  };
  const channels = modality === 'camera' && recording.video ? [] : inputChannels(recording.channels, roles, modality);
  return [
    ['Method', described(method, 'methods')],
    ...(inputSet === 'auto' ? [] : [['Input set', described(inputSet, 'inputSets')]]),
    ...(method === 'auto' && selector === 'auto' ? [] : [['Selector', described(selector, 'selectors')]]),
    ['Windows', `${windowS} s long, every ${stepS} s, from ${times.time(fromS)}${toS ? ` to ${times.time(toS)}` : ''}`],
    [
      'Parameters',
      Object.entries(others)
        .flatMap(([name, value]) =>
          value === undefined ? [] : `${name} ${typeof value === 'string' ? value : JSON.stringify(value)}`,
        )
        .join(', '),
    ],
    ...(limits
      ? [['Limits of findings', `pause ${limits.pauseS} s, slow ${limits.slowBpm} bpm, fast ${limits.fastBpm} bpm`]]
      : []),
    ...(channels.length > 0
      ? [['Channels', `${channels.map(({ name }) => name).join(', ')} (${fixed(channels[0].fs, 0)} Hz)`]]
      : []),
    ['Version', `Pulsesift ${productVersion}`],
  ];
}

/** A video's own hash is of a sample of its bytes. */
function wholeText(whole: string[] | undefined, hash: string): string {
  if (!whole || whole.join() === hash) return '';
  return whole.length > 0 ? `\nWhole file ${whole.join('\n')}` : '\nOf a sample only: the file was missing at signing.';
}

export function drawMethods(sheet: Sheet, data: ReportData): void {
  for (const entry of data.analyses) {
    sheet.heading(`${MODALITY_NAMES[entry.analysis.parameters.modality]}: method and parameters`);
    drawTable(sheet, null, methodRows(entry, data));
  }
  const { sources, video, warnings, gaps, alignment } = data.recording;
  const windows = data.analyses.flatMap((entry) => entry.windows);
  const reference =
    referenceTrouble(data.recording, data.review, windows)?.text ?? referenceText(data.recording, data.review.roles);
  sheet.heading('Recording');
  drawTable(sheet, null, [
    ...sources.map(({ kind, format, path, hash }, i) => [
      `File ${i + 1}: ${kind}`,
      `${path} (${format})\nContent hash ${hash}${wholeText(data.wholeHashes?.[i], hash)}`,
    ]),
    ...(video
      ? [['Picture', `${video.width}×${video.height}, ${fixed(video.frameRate, 1)} frames/s, ${video.bitDepth} bits`]]
      : []),
    ...(alignment?.notes.length ? [['Alignment', alignment.notes.join(' ')]] : []),
    ...(reference ? [['Reference', reference]] : []),
    ...(data.review.referenceOffsetS ? [['Reference offset', `${data.review.referenceOffsetS} s`]] : []),
    ...(gaps.length > 0 ? [['Gaps', gaps.map((gap) => timesOf(data).span(gap)).join(', ')]] : []),
    ...warnings.map((warning) => ['Warning', warning]),
  ]);
}
