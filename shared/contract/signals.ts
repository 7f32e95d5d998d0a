import * as z from 'zod';
import type { Span, Trace } from './time.ts';

/** For looking at ECG leads. No analysis or export sees them. */
export const displayFiltersSchema = z.object({
  baseline: z.boolean().default(false),
  mainsHz: z.literal([50, 60]).nullable().default(null),
  muscle: z.boolean().default(false),
});
export type DisplayFilters = z.infer<typeof displayFiltersSchema>;

export const MOST_CHANNELS_SHOWN = 64;
/** A signal comes as its samples, or as the extremes of this many equal parts of the span where that is shorter. */
export const binsSchema = z.number().int().min(256).max(8192);

export type Samples = Pick<Trace, 'startS' | 'fs' | 'samples'>;

export interface Signals {
  /** In the order asked for. Each reaches a little past the span, so that neighbouring spans join. */
  channels: Samples[];
  /** Annotated reference beats. None while the review is blind, or where there are more than bins. */
  referenceBeats: number[];
}

/** A channel's usual size, from stretches all over the recording. In its own unit. */
export interface ChannelLevels {
  median: number;
  /** How far it usually swings from its level of the moment. */
  below: number;
  above: number;
  /** The range that holds nearly all of it, drift included. */
  low: number;
  high: number;
}

/** The component that counts in one window. */
export interface ChosenPiece extends Span {
  trace: Samples;
  hasRate: boolean;
  beats: number[];
}
