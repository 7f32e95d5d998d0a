import type { DesignOf, QuestionId } from '../../contract/study.ts';
import { type Findings, groupBy } from '../findings.ts';
import { type Comparison, type Condition, conditionsOf } from './conditions.ts';
import type { Chapter } from './contrasts.ts';
import { ranking } from './questions/cohort.ts';
import { roiAgainstMethod } from './questions/ernst-2021.ts';
import { macwan2018 } from './questions/macwan-2018.ts';
import { thesisSelectors } from './questions/thesis-selectors.ts';
import { wedekind2015 } from './questions/wedekind-2015.ts';
import { wedekind2017 } from './questions/wedekind-2017.ts';
import { relativeAccuracy } from './relative-accuracy.ts';
import { omissionsOf } from './runs.ts';
import { breakdown, qualitySection, qualityTable, rateSection, rateTable, sweepSections } from './sections.ts';
import { inputAgainstOutput, statisticalTests } from './tests.ts';
import { TIDY_COLUMNS, tidyTables } from './tidy.ts';
import { methodWarnings } from './warnings.ts';

/** Each takes the conditions of one modality, and gives nothing where they do not hold what it needs. */
const ANSWERS: Partial<Record<QuestionId, (conditions: Condition[]) => Chapter[]>> = {
  'wedekind-2017': wedekind2017,
  'wedekind-2015': wedekind2015,
  'macwan-2018': macwan2018,
  'ernst-2021': roiAgainstMethod,
  'thesis-selectors': thesisSelectors,
};

/** Beyond this a table of all conditions fills pages, and the CSV files serve better. */
const MOST_ROWS_AFTER_ANSWER = 40;

function tablesAfterAnswer(conditions: Condition[]): Chapter[] {
  const gains = inputAgainstOutput(conditions);
  if (conditions.length <= MOST_ROWS_AFTER_ANSWER)
    return [qualityTable(conditions), gains, rateTable(conditions), ...breakdown(conditions, 'group')];
  const note = `pairs.csv has these tests for all ${conditions.length} conditions, and overall.csv their other figures.`;
  return [{ title: gains.title, notes: [note], pairs: gains.pairs }];
}

const UNANSWERED: Chapter = {
  title: "The paper's tables",
  notes: ['They cannot be made from the methods, input sets and selectors that ran here. The general tables follow.'],
};

function chaptersOf(conditions: Condition[], question?: QuestionId): Chapter[] {
  const answer = question && ANSWERS[question]?.(conditions);
  if (answer?.length)
    return [...answer, ...sweepSections(conditions), ...relativeAccuracy(conditions), ...tablesAfterAnswer(conditions)];
  return [
    ...(answer ? [UNANSWERED] : []),
    ...(question === 'cohort' ? ranking(conditions) : []),
    qualitySection(conditions),
    ...sweepSections(conditions),
    ...relativeAccuracy(conditions),
    rateSection(conditions),
    ...(conditions.some(({ roi }) => roi !== conditions[0].roi) ? roiAgainstMethod(conditions) : []),
    inputAgainstOutput(conditions),
    ...statisticalTests(conditions),
    ...breakdown(conditions, 'group'),
    ...breakdown(conditions, 'subject'),
  ];
}

export function compareFindings(recordings: Comparison[], design: DesignOf<'compare'>): Findings {
  const [rows, notices] = [recordings.flatMap((one) => one.rows), recordings.flatMap((one) => one.notices)];
  const byModality = [...groupBy(rows, (row) => row.modality).values()].map(conditionsOf);
  const chapters = byModality.flatMap((conditions) =>
    chaptersOf(conditions, design.question).map((chapter) => ({ ...chapter, modality: conditions[0].modality })),
  );
  const modalities = [...new Set([...rows, ...notices].map(({ modality }) => modality))];
  return {
    title: 'Comparison of methods',
    sections: chapters.map(({ title, notes, table, plots }) => ({ title, notes, table, plots })),
    weights: null,
    warnings: [
      ...omissionsOf(design, modalities),
      ...(design.eachRoi && rows.every(({ roi }) => !roi)
        ? ['No recording is a video, so there are no ROIs to compare.']
        : []),
      ...methodWarnings({ rows, notices }),
    ],
    tables: tidyTables(byModality.flat(), notices, chapters),
    columns: TIDY_COLUMNS,
  };
}
