import { create } from 'zustand';
import type { DisplayFilters } from '../../../shared/contract/signals.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { NO_FILTERS } from '../../../shared/signals/display-filters.ts';
import type { Size } from '../../ui/controls/size.ts';
import { clamp } from '../review/windows.ts';

/** In mm/s. */
export const SPEEDS = [1, 2.5, 5, 10, 25, 50, 100, 200, 400];
/** In place of a gain: each lead has the scale that suits it over the whole recording. */
export const OWN_SCALE = 0;
/** In mm/mV. */
export const GAINS = [OWN_SCALE, 1, 2.5, 5, 10, 20, 40, 80];
/** Of a full-disclosure page, longest first. */
export const ROW_LENGTHS_S = [120, 60, 30, 15];
/** Ten seconds at 25 mm/s, and a margin for the beats at their ends. */
const PAPER_MM = 260;
const PAGE_ROW_PX = 40;

export interface CaliperLeg {
  timeS: number;
  /** In the lane's unit. Absent where the keyboard placed it: it then lies on the trace. */
  value?: number;
}

export interface ViewerStore {
  /** Of the paper, in CSS pixels. */
  size: Size;
  startS: number;
  speed: number;
  /** Stands in for `speed` while a finding needs more room. */
  fitSpeed: number | null;
  gain: number;
  /** Full disclosure: rows of one lane. */
  page: boolean;
  pageRowS: number;
  pageGain: number;
  pageLaneId: string | null;
  filters: DisplayFilters;
  /** Lanes that the reviewer switched on or off, by modality and id. */
  picked: Record<string, boolean>;
  /** Whether the inputs are overlaid with their back projection. */
  cleaned: boolean;
  enlarged: boolean;
  tool: 'pan' | 'select' | 'calipers';
  /** Without `to`, the second leg is the cursor. */
  calipers: { laneId?: string; from: CaliperLeg; to?: CaliperLeg } | null;
}

/** What belongs to one recording. Speed and gain stay as the reviewer likes them. */
export const FRESH_VIEW = {
  startS: 0,
  fitSpeed: null,
  page: false,
  pageLaneId: null,
  filters: NO_FILTERS,
  picked: {},
  cleaned: false,
  enlarged: false,
  tool: 'pan',
  calipers: null,
} satisfies Partial<ViewerStore>;

export const useViewer = create<ViewerStore>(() => ({
  ...FRESH_VIEW,
  size: { width: 0, height: 0 },
  speed: 25,
  gain: 10,
  pageRowS: 60,
  pageGain: 2.5,
}));

/** The paper is drawn as large as lets ten seconds fit, with whole pixels to each large square. */
export function pxPerMm({ size }: ViewerStore): number {
  return clamp(Math.floor((5 * size.width) / PAPER_MM) / 5, 1, 5);
}

export function speedOf({ fitSpeed, speed }: ViewerStore): number {
  return fitSpeed ?? speed;
}

export function gainOf({ page, pageGain, gain }: ViewerStore): number {
  return page ? pageGain : gain;
}

/** Seconds from the paper's left edge to its right. */
export function rowLengthS(view: ViewerStore): number {
  return view.page ? view.pageRowS : (view.size.width || PAPER_MM) / (speedOf(view) * pxPerMm(view));
}

export function rowCount({ page, size }: ViewerStore): number {
  return page ? Math.max(1, Math.floor(size.height / PAGE_ROW_PX)) : 1;
}

export function shownSpan(view: ViewerStore = useViewer.getState()): Span {
  return { start: view.startS, end: view.startS + rowCount(view) * rowLengthS(view) };
}
