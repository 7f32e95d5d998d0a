import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Figure } from '../../shared/contract/plot.ts';
import type { StudyResult } from '../../shared/contract/study.ts';
import { InputError } from '../../shared/errors.ts';
import { svgFileName, svgFileText } from '../../shared/figure/svg.ts';
import type { Findings } from '../../shared/study/findings.ts';
import { simulationFindings } from '../../shared/study/simulate/findings.ts';
import type { SimulationRow } from '../../shared/study/simulate/trials.ts';
import { writeWhole } from '../files/write.ts';
import { csvText } from '../report/data/csv.ts';
import { cohortFindings } from './cohort-findings.ts';
import { PART_VERSION, type Part } from './parts.ts';
import { RESULT_FILE, readResult } from './result-file.ts';
import { studyPdf } from './study-pdf.ts';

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

function figureFiles({ sections }: StudyResult): { name: string; figure: Figure }[] {
  return sections.flatMap(({ plots = [] }) => plots).map((figure, i) => ({ name: svgFileName(figure, i + 1), figure }));
}

/** Writes the PDF, figures and tidy tables. A single run and a merge of shards both end here, and give the same. */
export async function publishStudy(
  directory: string,
  found: Part[],
  sources: string[] = [],
): Promise<{ result: StudyResult; paths: string[] }> {
  const parts = completeSet(found);
  const { tables, columns, ...findings } = findingsOf(parts);
  const result = {
    ...findings,
    design: parts[0].design,
    failures: parts.flatMap(({ subject, problem }) => (problem === null ? [] : [{ subject, problem }])),
  };
  const subtitle =
    result.design.kind === 'simulate'
      ? `${parts.length} synthetic mixtures, from seed ${result.design.seed}. Resamples behind Umax: ${result.design.resamples}.`
      : `${parts.length - result.failures.length} of ${parts.length} recordings`;
  const files = [
    { name: 'study.pdf', bytes: await studyPdf(result, subtitle) },
    ...figureFiles(result).map(({ name, figure }) => ({ name, bytes: svgFileText(figure) })),
    ...Object.entries(tables).map(([name, rows]) => ({ name, bytes: csvText(rows, columns?.[name]) })),
    { name: RESULT_FILE, bytes: JSON.stringify(result) },
  ];
  const earlier = await readResult(directory).then(figureFiles, () => []);
  const paths = await writeWhole(directory, files, sources);
  // The figures of the study that this one replaces would pass for its own.
  for (const path of earlier.map(({ name }) => join(directory, name)))
    if (!paths.includes(path)) await rm(path, { force: true });
  return { result, paths };
}
