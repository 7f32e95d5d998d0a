import { without } from '../../../shared/beats/spans.ts';
import type { Samples } from '../../../shared/contract/signals.ts';
import type { Span, Trace } from '../../../shared/contract/time.ts';
import { inputChannels } from '../../../shared/review/roles.ts';
import { filtersAt } from '../../../shared/signals/display-filters.ts';
import { calibrationOf, channelRange, leadRange, type Range } from '../../../shared/signals/scale.ts';
import { type ReviewStore, recordingOf } from '../../state/review/store.ts';
import { currentWindow, standingOf, usedComponentId, viewedComponent } from '../../state/review/windows.ts';
import type { ChannelLane, ChosenLane, InputsLane, Lane } from '../../state/viewer/lanes.ts';
import { gainOf, OWN_SCALE, pxPerMm, type ViewerStore } from '../../state/viewer/store.ts';
import { significant } from '../../ui/format.ts';
import { peakToPeak } from '../../ui/plots/draw.ts';
import type { Palette } from '../../ui/theme/palette.ts';
import type { Cleaning } from './cleaning.ts';
import type { LeadingInputs } from './roi-inputs.ts';
import type { Fetched } from './signals.ts';

/** A trace, and the stretch in which it is drawn. */
export interface Piece extends Span {
  trace: Samples;
  colour: keyof Palette;
}

/** A lane with all that is needed to draw it. */
export interface Track {
  id: string;
  name: string;
  notes: string[];
  unit: string;
  leastPx: number;
  pieces: Piece[];
  /** Null where each piece is scaled to fill the lane. */
  scale: {
    rangeIn(heightPx: number): Range;
    /** The share of the lane that is kept between the signal's level and its ends. */
    margin: number;
  } | null;
  /** A lead lies on the grid. `mvPerUnit` is null where its unit is no voltage. */
  lead?: { mvPerUnit: number | null };
  cleaned?: { trace: Trace; magnification: number };
  /** Of the other modality. */
  beats?: number[];
  filters?: string[];
}

interface Sources {
  store: ReviewStore;
  view: ViewerStore;
  fetched: Fetched;
  cleaning: Cleaning | null;
  leading: LeadingInputs | null;
}

/** Room for a usual QRS complex of 1.8 mV. */
const LEAD_MM = 18;
const LEAST_PX = { lead: 56, channel: 46, chosen: 44, pulse: 70, input: 28 };
const UNKNOWN = { median: 0, below: 0, above: 0, low: 0, high: 0 };

function cleanedAt({ cleaning }: Sources, input: number): Track['cleaned'] {
  const trace = cleaning?.traces[input];
  return trace && { trace, magnification: cleaning.magnification };
}

function channelTrack({ id, name, channel, isLead, isReference }: ChannelLane, sources: Sources): Track {
  const { store, view, fetched } = sources;
  const { recording, review } = recordingOf(store);
  const known = fetched.levels.get(id);
  const inputs = store.modality === 'ecg' ? inputChannels(recording.channels, review.roles, 'ecg') : [];
  const cleaned = cleanedAt(sources, inputs.indexOf(channel));
  const colour: keyof Palette = isReference ? 'reference' : cleaned ? 'muted' : isLead ? 'text' : 'trace';
  const { unit } = channel;
  const common = {
    ...{ id, name, unit, cleaned },
    pieces: known === undefined ? [] : (fetched.tiles.get(id) ?? []).map((tile) => ({ ...tile, colour })),
  };
  const role = isReference && !/\bref/i.test(name) ? ['reference'] : [];
  if (!isLead) {
    const scale = { rangeIn: () => channelRange(unit, known ?? UNKNOWN), margin: 0.05 };
    return { ...common, notes: [[unit || 'a.u.', ...role].join(', ')], leastPx: LEAST_PX.channel, scale };
  }
  const filters = filtersAt(view.filters, channel.fs).map((filter) => filter.name);
  const levels = { ...(known ?? UNKNOWN), ...(filters.includes('baseline') && { median: 0 }) };
  const mvPerUnit = calibrationOf(unit, levels);
  const gain = gainOf(view);
  const pxPerUnit = mvPerUnit !== null && gain !== OWN_SCALE ? mvPerUnit * gain * pxPerMm(view) : null;
  return {
    ...common,
    filters,
    notes: [
      ...role,
      ...(pxPerUnit ? [] : [mvPerUnit === null ? 'uncalibrated' : 'own scale']),
      ...(filters.length > 0 ? ['filtered'] : []),
    ],
    leastPx: Math.max(LEAST_PX.lead, LEAD_MM * pxPerMm(view)),
    lead: { mvPerUnit },
    scale: { rangeIn: (heightPx) => leadRange(levels, pxPerUnit ? heightPx / pxPerUnit : undefined), margin: 0.1 },
  };
}

/** The component on screen, which may be another than the stored one. */
function viewedPiece(store: ReviewStore): Piece | null {
  const component = viewedComponent(store);
  if (store.loading || !store.detail || !component) return null;
  const { estimate, fs } = store.detail;
  const trace = { startS: estimate.start, fs, samples: component.samples };
  return { start: estimate.start, end: estimate.end, trace, colour: isInUse(store) ? 'accent' : 'muted' };
}

/** Whether the component on screen gives the window's rate. */
export function isInUse(store: ReviewStore): boolean {
  const { heartRate = null } = currentWindow(store)?.final ?? store.detail?.estimate ?? {};
  return heartRate !== null && usedComponentId(store) === viewedComponent(store)?.id;
}

function chosenTrack({ id, name }: ChosenLane, { store, fetched }: Sources): Track {
  const isOwn = id === store.modality;
  const stored = fetched.chosen.get(id) ?? [];
  const isStale = !isOwn && standingOf(recordingOf(store), store.chosenIds, id)?.stale;
  const viewed = isOwn ? viewedPiece(store) : null;
  const pieces = stored.flatMap(({ start, end, trace, hasRate }, i) => {
    const own = { start, end: Math.min(end, stored[i + 1]?.start ?? end) };
    const colour: keyof Palette = !hasRate ? 'muted' : isOwn ? 'accent' : 'trace';
    return without([own], viewed ? [viewed] : []).map((part) => ({ ...part, trace, colour }));
  });
  return {
    ...{ id, name, unit: '', scale: null },
    notes: [isStale ? 'stale' : 'rescaled in each window'],
    leastPx: isOwn && id === 'camera' ? LEAST_PX.pulse : LEAST_PX.chosen,
    pieces: viewed ? [...pieces, viewed] : pieces,
    beats: isOwn ? undefined : stored.flatMap(({ beats, hasRate }) => (hasRate ? beats : [])),
  };
}

function inputTracks({ id }: InputsLane, sources: Sources): Track[] {
  const { detail } = sources.store;
  return (detail?.inputs ?? []).flatMap((trace, i): Track | [] => {
    const isLeading = sources.leading?.positions.includes(i) ?? true;
    if (isLeading !== (id === 'inputs')) return [];
    const cleaned = cleanedAt(sources, i);
    const { start = 0, end = 0 } = detail?.estimate ?? {};
    return {
      ...{ id: `input ${i}`, name: trace.name, unit: trace.unit, scale: null, cleaned },
      notes: [`${significant(peakToPeak(trace), 2)} ${trace.unit || 'a.u.'} p-p`],
      leastPx: LEAST_PX.input,
      pieces: [{ start, end, trace, colour: cleaned ? 'edge' : 'trace' }],
    };
  });
}

export function tracksOf(lanes: Lane[], sources: Sources): Track[] {
  return lanes.flatMap((lane) => {
    if (lane.kind === 'inputs') return inputTracks(lane, sources);
    return lane.kind === 'channel' ? channelTrack(lane, sources) : chosenTrack(lane, sources);
  });
}
