import type { StudyResult } from '../../shared/contract/study.ts';
import { InputError } from '../../shared/errors.ts';
import type { Findings } from '../../shared/study/findings.ts';
import { simulationFindings } from '../../shared/study/simulate/findings.ts';
import type { SimulationRow } from '../../shared/study/simulate/trials.ts';
import { writeWhole } from '../files/write.ts';
import { productVersion } from '../paths.ts';
import { csvText } from '../report/data/csv.ts';
import { drawPlot } from '../report/pdf/plot.ts';
import { INK, Sheet } from '../report/pdf/sheet.ts';
import { drawTable } from '../report/pdf/table.ts';
import { cohortFindings } from './cohort-findings.ts';
import { PART_VERSION, type Part } from './parts.ts';

export const RESULT_FILE = 'study.json';
const PLOT_HEIGHT = 170;
const MAP_HEIGHT = 260;

/** One of each, in order. */
function completeSet(found: Part[]): Part[] {
  const [first] = found;
  if (!first)
    throw new InputError({ cause: 'There is no finished part of a study there.', remedy: 'Run the shards first.' });
  if (found.some(({ version }) => version !== PART_VERSION)) {
    throw new InputError({
      cause: 'Another version of Pulsesift wrote some of the parts, and it computed them differently.',
      remedy: 'Run every shard again with this version, into empty folders.',
    });
  }
  if (found.some(({ studyKey }) => studyKey !== first.studyKey)) {
    throw new InputError({
      cause: 'The parts belong to different studies, or to different versions of Pulsesift.',
      remedy: 'Run every shard with the same manifest and options, into empty folders.',
    });
  }
  const byIndex = new Map(found.map((part) => [part.index, part]));
  const missing = [...Array(first.count).keys()].filter((index) => !byIndex.has(index));
  if (missing.length > 0)
    throw new InputError({
      cause: `${missing.length} of ${first.count} parts are missing, from part ${missing[0] + 1} on.`,
      remedy: 'Run the remaining shards.',
    });
  return [...byIndex.values()].sort((a, b) => a.index - b.index);
}

function findingsOf(parts: Part[]): Findings {
  const [{ design, problem }] = parts;
  const data = parts.flatMap((part) => (part.problem === null ? part.data : []));
  if (data.length === 0)
    throw new InputError({
      cause: `No recording could be analysed. The first said: ${problem}`,
      remedy: 'Then run the study again.',
    });
  return design.kind === 'simulate' ? simulationFindings(data as SimulationRow[]) : cohortFindings(design, parts);
}

async function studyPdf({ title, sections, failures }: StudyResult, { design, count }: Part): Promise<Uint8Array> {
  const sheet = new Sheet(title, new Date(0));
  sheet.paragraph(title, { size: 19, bold: true });
  const settings = Object.entries(design).flatMap(([name, value]) =>
    name === 'kind' || !String(value ?? '') ? [] : `${name} ${String(value).replaceAll(',', ', ')}`,
  );
  sheet.paragraph(
    [...(design.kind === 'simulate' ? [] : [`${count - failures.length} of ${count} recordings`]), ...settings].join(
      '  ·  ',
    ),
    { colour: INK.muted },
  );
  if (failures.length > 0) sheet.heading('Recordings that failed, and are in no figure');
  drawTable(
    sheet,
    ['Subject', 'Problem'],
    failures.map(({ subject, problem }) => [subject, problem]),
  );
  for (const { title: heading, notes, table, plots = [] } of sections) {
    const height = plots.some((plot) => plot.heat) ? MAP_HEIGHT : PLOT_HEIGHT;
    sheet.heading(heading, table ? 60 : plots.length > 0 ? height + 20 : 20);
    for (const note of notes) sheet.paragraph(note, { size: 8, colour: INK.muted });
    if (table) drawTable(sheet, table[0], table.slice(1));
    for (const waiting = [...plots]; waiting.length > 0; ) {
      const isWide = (waiting[0].categories?.length ?? 0) > 4 || (plots.length === 1 && !plots[0].heat);
      const boxes = sheet.take(height, isWide ? 1 : 2);
      for (const [i, plot] of waiting.splice(0, boxes.length).entries()) drawPlot(sheet, plot, boxes[i]);
    }
  }
  return (await sheet.finish(`Version ${productVersion}.`)).bytes;
}

/** Writes the PDF and the tidy tables. A single run and a merge of shards both end here, so they give the same. */
export async function publishStudy(
  directory: string,
  found: Part[],
  sources: string[] = [],
): Promise<{ result: StudyResult; paths: string[] }> {
  const parts = completeSet(found);
  const { tables, ...findings } = findingsOf(parts);
  const result = {
    ...findings,
    design: parts[0].design,
    failures: parts.flatMap(({ subject, problem }) => (problem === null ? [] : [{ subject, problem }])),
  };
  const files = [
    { name: 'study.pdf', bytes: await studyPdf(result, parts[0]) },
    ...Object.entries(tables).map(([name, rows]) => ({ name, bytes: csvText(rows) })),
    { name: RESULT_FILE, bytes: JSON.stringify(result) },
  ];
  return { result, paths: await writeWhole(directory, files, sources) };
}
