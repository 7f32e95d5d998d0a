import type { Modality } from '../../contract/analysis.ts';
import type { TidyRow } from '../findings.ts';
import { type Choice, type Condition, type Figures, figuresOf, type Notice, valuesOf } from './conditions.ts';
import { type Chapter, tidyContrast } from './contrasts.ts';

function tidy(
  { modality, roi, method, inputSet, dimension, selector }: Choice,
  { quality, inputQuality }: Pick<Figures, 'quality' | 'inputQuality'>,
): TidyRow {
  const as = (wanted: Modality, value: number | null): number | null => (modality === wanted ? value : null);
  return {
    ...{ modality, roi, method, input_set: inputSet, dimension, selector },
    ...{ input_snr_db: as('camera', inputQuality), output_snr_db: as('camera', quality) },
    ...{ input_acc: as('ecg', inputQuality), acc: as('ecg', quality) },
  };
}

function tidyFigures(condition: Condition, figures: Figures): TidyRow {
  const { coverage, maeBpm, rmseBpm, pearsonR, biasBpm, within2p5Bpm, within5Bpm, withinIec, bestSelected } = figures;
  return {
    ...tidy(condition, figures),
    ...{ coverage, mae_bpm: maeBpm, rmse_bpm: rmseBpm, pearson_r: pearsonR, bias_bpm: biasBpm },
    ...{ within_2_5_bpm: within2p5Bpm, within_5_bpm: within5Bpm, within_iec: withinIec, best_selected: bestSelected },
    ...{ markov_band: condition.markovBand, right_share: figures.right, wrong_share: figures.wrong },
  };
}

/** Of the tables that may have no rows. */
export const TIDY_COLUMNS: Record<string, string[]> = {
  'tests.csv': 'modality,table,test,groups,fewest_subjects,most_subjects,statistic,df_1,df_2,p'.split(','),
  'warnings.csv': 'subject,modality,roi,method,input_set,dimension,markov_band,warning,refused,windows'.split(','),
};

/** By file name. New columns go at the end, for scripts that count them. */
export function tidyTables(
  conditions: Condition[],
  notices: Notice[],
  chapters: (Chapter & { modality: Modality })[],
): Record<string, TidyRow[]> {
  return {
    'windows.csv': conditions
      .flatMap((one) => one.rows)
      .map((row) => ({
        ...{ subject: row.subject, group: row.group, start_s: row.startS },
        ...tidy(row, row),
        ...{ bpm: row.bpm, reference_bpm: row.referenceBpm, is_best: row.isBest, markov_band: row.markovBand },
      })),
    'subjects.csv': conditions.flatMap((one) =>
      [...one.subjects].map(([subject, figures]) => ({ subject, group: figures.group, ...tidyFigures(one, figures) })),
    ),
    'overall.csv': conditions.map((one) => ({
      ...{ subjects: one.subjects.size, windows: one.rows.length },
      ...tidyFigures(one, figuresOf(one.rows)),
      subjects_measured: valuesOf(one, 'quality').length,
    })),
    'tests.csv': chapters.flatMap(({ modality, title, tests = [] }) =>
      tests.map((test) => ({ modality, table: title, ...test })),
    ),
    'pairs.csv': chapters.flatMap(({ modality, title, pairs = [] }) =>
      pairs.map((pair) => ({ modality, table: title, ...tidyContrast(pair) })),
    ),
    'warnings.csv': notices.map(
      ({ subject, modality, roi, method, inputSet, dimension, markovBand, text, windows }) => ({
        ...{ subject, modality, roi, method, input_set: inputSet, dimension, markov_band: markovBand },
        ...{ warning: text, refused: windows === null, windows },
      }),
    ),
  };
}
