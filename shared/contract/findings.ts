import * as z from 'zod';
import { type Span, spanSchema } from './time.ts';

/** `pulseless` needs both modalities: ECG beats that no pulse follows in the camera's wave. */
export const findingKindSchema = z.enum([
  'pause',
  'slow',
  'fast',
  'wide-run',
  'fibrillation',
  'pacing',
  'irregular',
  'pulseless',
]);
export type FindingKind = z.infer<typeof findingKindSchema>;

/** A stretch that a person should look at. */
export interface Finding extends Span {
  kind: FindingKind;
  /** Worded as a possibility. */
  text: string;
}

/** `ectopic` is a beat from the ventricles, and `paced` one that a pacing spike set off there. */
export const beatKindSchema = z.enum(['usual', 'ectopic', 'paced']);
export type BeatKind = z.infer<typeof beatKindSchema>;

/** What one window's signals show besides beats. Everything lies inside the window, on the recording's clock. */
export const signsSchema = z.object({
  /** Where the beats can be counted: the signal would have shown one, and those found are to be believed. */
  readable: z.array(spanSchema),
  /** Where the wave fibrillates or flutters, however briefly. */
  fibrillation: z.array(spanSchema),
  /** Times of pacing spikes. */
  spikes: z.array(z.number()),
});
export type Signs = z.infer<typeof signsSchema>;
