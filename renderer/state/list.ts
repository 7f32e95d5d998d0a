import { create } from 'zustand';
import type { RecordingRow } from '../../shared/contract/review.ts';
import { FINDING_NAMES } from '../../shared/review/finding-words.ts';
import {
  FINDING_FILTERS,
  type FindingFilterName,
  gravityOf,
  ROW_STATES,
  type RowState,
  standingCounts,
  stateOf,
} from '../../shared/review/rows.ts';
import { dateTime, NO_VALUE } from '../ui/format.ts';
import { MODALITY_NAMES } from '../ui/words.ts';
import { useApp } from './app.ts';

// How the list of recordings is filtered, sorted and ticked. It stays so while the reviewer works through it.

export const signalsOf = ({ modalities }: Pick<RecordingRow, 'modalities'>): string =>
  modalities.map((modality) => MODALITY_NAMES[modality]).join(' + ') || NO_VALUE;

const SORT_KEYS = {
  Name: ({ name }) => name,
  Patient: ({ patient }) => patient,
  'Study code': ({ studyCode }) => studyCode,
  Signals: signalsOf,
  Length: ({ durationS }) => durationS,
  // To the minute, as it is shown, so that what came together stands in the order of its names.
  Imported: ({ importedAt }) => Date.parse(`${importedAt.slice(0, 16)}Z`),
  State: (row) => Object.keys(ROW_STATES).indexOf(stateOf(row) ?? ''),
  Findings: gravityOf,
} satisfies Record<string, (row: RecordingRow) => string | number>;
export type Column = keyof typeof SORT_KEYS;
export const COLUMNS = Object.keys(SORT_KEYS) as Column[];

interface Filters {
  search: string;
  state: RowState | '';
  findings: FindingFilterName | '';
}

interface Order {
  column: Column;
  isDescending: boolean;
}

interface ListStore extends Filters, Order {
  ticked: ReadonlySet<string>;
  lastTicked: string | null;
}

export const UNFILTERED: Filters = { search: '', state: '', findings: '' };

export const useList = create<ListStore>(() => ({
  ...UNFILTERED,
  column: 'Imported',
  isDescending: true,
  ticked: new Set(),
  lastTicked: null,
}));

function matches(row: RecordingRow, words: string[]): boolean {
  if (words.length === 0) return true;
  const state = stateOf(row);
  const kinds = row.signals?.flatMap(standingCounts).map(({ kind }) => FINDING_NAMES[kind]) ?? [];
  const { name, patient, studyCode, importedAt } = row;
  const text = [name, patient, studyCode, signalsOf(row), state && ROW_STATES[state], dateTime(importedAt), ...kinds]
    .join(' ')
    .toLowerCase();
  return words.every((word) => text.includes(word));
}

const naturalOrder = new Intl.Collator(undefined, { numeric: true });

export function listedRows(recordings: RecordingRow[], list: Filters & Order): RecordingRow[] {
  const { search, state, findings, column, isDescending } = list;
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const compare = (a: string | number, b: string | number): number =>
    typeof a === 'number' ? a - Number(b) : naturalOrder.compare(a, String(b));
  return recordings
    .filter((row) => (!state || stateOf(row) === state) && (!findings || FINDING_FILTERS[findings].admits(row)))
    .filter((row) => matches(row, words))
    .map((row) => ({ row, key: SORT_KEYS[column](row) }))
    .sort((a, b) => (isDescending ? -1 : 1) * compare(a.key, b.key) || compare(a.row.name, b.row.name))
    .map(({ row }) => row);
}

const presentRows = (): RecordingRow[] => listedRows(useApp.getState().recordings ?? [], useList.getState());

/** A ticked row that a filter hides is not among them: nothing is done to what cannot be seen. */
export function selectedRows(): RecordingRow[] {
  return presentRows().filter(({ id }) => useList.getState().ticked.has(id));
}

export function sortBy(column: Column): void {
  useList.setState((list) => ({
    column,
    isDescending: column === list.column ? !list.isDescending : column === 'Imported',
  }));
}

/** `asRange` also takes the rows between this one and the last that was ticked. */
export function tick(id: string, isTicked: boolean, asRange: boolean): void {
  const { ticked, lastTicked } = useList.getState();
  const ids = presentRows().map((row) => row.id);
  const ends = [id, asRange && lastTicked && ids.includes(lastTicked) ? lastTicked : id].map((end) => ids.indexOf(end));
  const changed = ids.slice(Math.min(...ends), Math.max(...ends) + 1);
  const others = [...ticked].filter((other) => !changed.includes(other));
  useList.setState({ ticked: new Set(isTicked ? [...others, ...changed] : others), lastTicked: id });
}

export function tickAll(isTicked: boolean): void {
  useList.setState({ ticked: new Set(isTicked ? presentRows().map(({ id }) => id) : []) });
}
