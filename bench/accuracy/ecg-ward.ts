// The automatic ECG mode on sick hearts and in motion: ICU alarms, fibrillation and a textile lead.
import { beatsWithin, rateFromBeats, withinIec } from '../../shared/beats/rate.ts';
import { overlaps } from '../../shared/beats/spans.ts';
import type { Estimate } from '../../shared/contract/analysis.ts';
import type { Finding, FindingKind } from '../../shared/contract/findings.ts';
import type { Span } from '../../shared/contract/time.ts';
import { isSetAside, readTruths, recordsIn, type Truths } from '../ecg/records.ts';
import { type Analysed, analyseWhole } from '../ecg/windows.ts';
import { printTable } from '../markdown.ts';

export type Case<Folder extends keyof Truths> = Analysed & { name: string; isSetAside: boolean; truth: Truths[Folder] };

/** The name of a measure, and its figure. */
export type Measures = [string, string][];

const BEFORE_ALARM_S = 16;
const MISS_COST = 5;
const GRADE_S = 2;

export const shareText = (count: number, of: number): string =>
  of > 0 ? `${((100 * count) / of).toFixed(1)}% (${count} of ${of})` : 'none';

const shareOf = <Item>(items: Item[], holds: (item: Item) => boolean): string =>
  shareText(items.filter(holds).length, items.length);

const isGood = ({ confidence }: Estimate): boolean => confidence === 'good';
const isShown = ({ heartRate }: Estimate): boolean => heartRate !== null;

export const isUnder = (findings: Finding[], span: Span, ...kinds: FindingKind[]): boolean =>
  findings.some((finding) => kinds.includes(finding.kind) && overlaps(finding, span));

export const arrestsIn = (findings: Finding[]): Finding[] =>
  findings.filter(({ kind }) => kind === 'pause' || kind === 'fibrillation');

export async function casesIn<Folder extends keyof Truths>(folder: Folder): Promise<Case<Folder>[]> {
  const truths = readTruths(folder);
  const cases: Case<Folder>[] = [];
  for await (const { name, record } of recordsIn(folder)) {
    cases.push({ ...analyseWhole(record), name, isSetAside: isSetAside(folder, name), truth: truths[name] });
  }
  return cases;
}

function alarmMeasures(cases: Case<'alarms'>[]): Measures {
  const lastSeconds = ({ truth }: Case<'alarms'>): Span => ({ start: truth.at - BEFORE_ALARM_S, end: truth.at });
  const isFlagged = (alarm: Case<'alarms'>): boolean => isUnder(alarm.findings, lastSeconds(alarm), alarm.truth.alarm);
  const trueAlarms = cases.filter(({ truth }) => truth.true);
  const missed = trueAlarms.filter((alarm) => !isFlagged(alarm)).length;
  const raised = cases.filter((alarm) => !alarm.truth.true && isFlagged(alarm)).length;
  const right = cases.length - missed - raised;
  const isSilent = (alarm: Case<'alarms'>): boolean =>
    !alarm.findings.some((finding) => overlaps(finding, lastSeconds(alarm))) &&
    alarm.estimates.filter((estimate) => overlaps(estimate, lastSeconds(alarm))).every(isGood);
  const pulsed = cases.flatMap(({ estimates, truth }) =>
    estimates
      .filter(({ start }) => start in truth.pulseRates)
      .map((estimate) => ({ ...estimate, pulseBpm: truth.pulseRates[estimate.start] })),
  );
  return [
    ["alarms: the challenge's score", ((100 * right) / (right + raised + MISS_COST * missed)).toFixed(1)],
    ['true alarms with no finding of their kind', shareText(missed, trueAlarms.length)],
    ['false alarms with a finding of their kind', shareText(raised, cases.length - trueAlarms.length)],
    ['true alarms with no finding and only good windows', shareOf(trueAlarms, isSilent)],
    [
      'good rates that differ from the pulse wave',
      shareOf(pulsed.filter(isGood), (w) => !withinIec(w.heartRate ?? 0, w.pulseBpm)),
    ],
    [
      'windows shown',
      shareOf(
        cases.flatMap(({ estimates }) => estimates),
        isShown,
      ),
    ],
  ];
}

function fibrillationMeasures(cases: Case<'cudb'>[]): Measures {
  const windows = cases.flatMap(({ estimates, findings, truth }) => {
    const episodes = truth.fibrillation.map(([start, end]) => ({ start, end }));
    return estimates.map((estimate) => {
      const trueBpm = rateFromBeats(beatsWithin(truth.beats, estimate));
      return {
        ...estimate,
        findings,
        isInside: episodes.some(({ start, end }) => start <= estimate.start && estimate.end <= end),
        isOutside: !episodes.some((episode) => overlaps(episode, estimate)),
        isRight: trueBpm !== null && withinIec(estimate.heartRate ?? 0, trueBpm),
      };
    });
  });
  const [inside, outside] = [windows.filter(({ isInside }) => isInside), windows.filter(({ isOutside }) => isOutside)];
  return [
    [
      'cudb, in fibrillation: windows under `fibrillation` or `wide-run`',
      shareOf(inside, (w) => isUnder(w.findings, w, 'fibrillation', 'wide-run')),
    ],
    ['good rates of 120 or less', shareOf(inside, (w) => isGood(w) && (w.heartRate ?? 0) <= 120)],
    ['cudb, outside it: windows shown', shareOf(outside, isShown)],
    ['right of those', shareOf(outside.filter(isShown), ({ isRight }) => isRight)],
    ['wrong among good', shareOf(outside.filter(isGood), ({ isRight }) => !isRight)],
    ['windows under a false `fibrillation`', shareOf(outside, (w) => isUnder(w.findings, w, 'fibrillation'))],
  ];
}

/** A window takes the worst grade inside it. */
function textileMeasures(cases: Case<'textile'>[]): Measures {
  const windows = cases.flatMap(({ estimates, truth }) =>
    estimates.map((estimate) => ({
      ...estimate,
      grade: Math.max(...truth.grades.slice(estimate.start / GRADE_S, estimate.end / GRADE_S)),
    })),
  );
  const findings = cases.flatMap((record) => record.findings);
  return [
    ['textile: false `pause` or `fibrillation`', String(arrestsIn(findings).length)],
    ...[1, 2, 3, 4].map((grade): Measures[number] => [
      `windows shown at artefact grade ${grade}`,
      shareOf(
        windows.filter((window) => window.grade === grade),
        isShown,
      ),
    ]),
  ];
}

async function rowsOf<Folder extends keyof Truths>(
  folder: Folder,
  measure: (cases: Case<Folder>[]) => Measures,
): Promise<string[][]> {
  const cases = await casesIn(folder);
  const [aside, trained] = [true, false].map((wanted) =>
    measure(cases.filter((record) => record.isSetAside === wanted)),
  );
  return aside.map((row, i) => [...row, trained[i][1]]);
}

export async function printWard(): Promise<void> {
  printTable('Sick hearts and motion', [
    ['`auto`', 'records set aside', 'records trained on'],
    ...(await rowsOf('alarms', alarmMeasures)),
    ...(await rowsOf('cudb', fibrillationMeasures)),
    ...(await rowsOf('textile', textileMeasures)),
  ]);
}
