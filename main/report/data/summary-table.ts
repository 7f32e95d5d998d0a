import type { Modality } from '../../../shared/contract/analysis.ts';
import type { FindingKind } from '../../../shared/contract/findings.ts';
import type { AnalysisView, KindCount, RecordingRow } from '../../../shared/contract/review.ts';
import { sum } from '../../../shared/dsp/statistics.ts';
import { FINDING_KINDS } from '../../../shared/review/finding-words.ts';
import { countKinds } from '../../../shared/review/overview.ts';
import { analysedSeconds } from '../../../shared/review/progress.ts';
import { stateOf } from '../../../shared/review/rows.ts';
import { basisText } from '../../../shared/review/variability-words.ts';
import type { TidyRow } from '../../../shared/study/findings.ts';
import { csvText } from './csv.ts';

/** One modality of one recording. */
interface Summarised {
  row: RecordingRow;
  /** Null for a recording with no channel to analyse. */
  modality: Modality | null;
  /** Null without a finished analysis. */
  view: AnalysisView | null;
  /** Of its signature and its check. */
  standing: string;
  /** The names of the recording's exported files. */
  files: string[];
}

const CAMERA_KINDS: FindingKind[] = ['pause', 'slow', 'fast', 'irregular'];
/** Without it, Excel reads the names in the system's code page. */
const BYTE_ORDER_MARK = '\uFEFF';

function isLookedFor(kind: FindingKind, { analysis, findingSearch, combined }: AnalysisView): boolean {
  if (!findingSearch.lookedFor || findingSearch.readableS === 0) return false;
  if (analysis.parameters.modality === 'camera') return CAMERA_KINDS.includes(kind);
  return kind !== 'pulseless' || (combined?.some(({ cameraBpm }) => cameraBpm !== null) ?? false);
}

/** A count is empty, and not 0, for what was not looked for. */
function findingCells(view: AnalysisView | null): TidyRow {
  const counts = countKinds(view?.findings ?? []);
  const cell = (kinds: FindingKind[], part: Exclude<keyof KindCount, 'kind'>): number | null => {
    const own = counts.filter(({ kind }) => kinds.includes(kind));
    const isKnown = own.length > 0 || kinds.some((kind) => view && isLookedFor(kind, view));
    return isKnown ? sum(own.map((count) => count[part])) : null;
  };
  return Object.fromEntries([
    ...(['open', 'confirmed', 'dismissed'] as const).map((part) => [`findings_${part}`, cell(FINDING_KINDS, part)]),
    ...FINDING_KINDS.flatMap((kind) =>
      (['open', 'confirmed'] as const).map((part) => [`${kind.replace('-', '_')}_${part}`, cell([kind], part)]),
    ),
  ]);
}

const tenths = (value: number | undefined): number | null => (value === undefined ? null : Number(value.toFixed(1)));

export function summaryRow({ row, modality, view, standing, files }: Summarised, identified: boolean): TidyRow {
  const summary = view?.summary;
  return {
    study_code: row.studyCode,
    ...(identified && { name: row.name, patient: row.patient, imported_at: row.importedAt }),
    modality,
    state: stateOf(row),
    signature: standing,
    synthetic: String(row.synthetic),
    method: view?.analysis.parameters.method ?? null,
    duration_s: tenths(row.durationS),
    analysed_s: view && tenths(analysedSeconds(view.windows)),
    windows: summary?.windows ?? null,
    windows_rejected: summary?.rejected ?? null,
    windows_in_queue: view?.windows.filter(({ attention }) => attention.length > 0).length ?? null,
    coverage: summary?.coverage ?? null,
    mean_bpm: tenths(summary?.meanBpm?.value),
    min_bpm: tenths(summary?.minBpm?.value),
    max_bpm: tenths(summary?.maxBpm?.value),
    bpm_from_s: tenths(summary?.meanBpm?.seconds),
    sdnn_ms: tenths(summary?.sdnnMs?.value),
    rmssd_ms: tenths(summary?.rmssdMs?.value),
    variability_basis: summary ? basisText(summary) : null,
    reference_mae_bpm: tenths(summary?.agreement?.maeBpm),
    findings_looked_for: String(view?.findingSearch.lookedFor ?? false),
    readable_s: view?.findingSearch.lookedFor ? tenths(view.findingSearch.readableS) : null,
    ...findingCells(view),
    files: files.join(' '),
  };
}

/** It holds no free text. Without names it goes by study code, since the order of names would tell on them. */
export function summaryTable(rows: TidyRow[], identified: boolean): string {
  const byCode = (a: TidyRow, b: TidyRow): number => String(a.study_code).localeCompare(String(b.study_code));
  return BYTE_ORDER_MARK + csvText(identified ? rows : [...rows].sort(byCode));
}
