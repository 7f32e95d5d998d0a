import * as z from 'zod';
import { spanSchema } from './time.ts';

const coordinate = z.number().min(-1e5).max(1e5);
const box = { x: coordinate, y: coordinate, width: coordinate.positive(), height: coordinate.positive() };

/** In source pixels of the upright frame. A pixel is inside when its centre is. */
export const shapeSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('rectangle'), ...box }),
  z.object({ kind: z.literal('ellipse'), ...box }),
  z.object({
    kind: z.literal('polygon'),
    points: z
      .array(z.tuple([coordinate, coordinate]))
      .min(3)
      .max(2000),
  }),
]);
export type Shape = z.infer<typeof shapeSchema>;

/** The pixels of an `exclusion` are left out of every other ROI and of the grid. */
export const ROI_ROLES = ['face', 'forehead', 'cheek', 'forehead-patch', 'skin', 'exclusion'] as const;
export type RoiRole = (typeof ROI_ROLES)[number];

export const keyframeSchema = z.object({
  timeS: z.number(),
  shape: shapeSchema,
  tracked: z.boolean().default(false),
});
export type Keyframe = z.infer<typeof keyframeSchema>;

export const roiSchema = z.object({
  id: z.string().min(1).max(100),
  name: z.string().max(200),
  role: z.enum(ROI_ROLES),
  /** Affects drawing only: a hidden ROI is still analysed. */
  hidden: z.boolean().default(false),
  /** In time order. A shape holds until the next keyframe, and glides to it if that one is tracked. */
  keyframes: z.array(keyframeSchema).min(1),
  /** Where tracking lost the head. The ROI gives no signal there. */
  lost: z.array(spanSchema).default([]),
});
export type Roi = z.infer<typeof roiSchema>;

export const roiFileSchema = z.object({
  format: z.literal('pulsesift-rois'),
  version: z.literal(1),
  frame: z.object({ width: z.number().positive(), height: z.number().positive() }).optional(),
  rois: z.array(roiSchema).max(200),
});
export type RoiFile = z.infer<typeof roiFileSchema>;

export interface RoiSuggestion {
  faceFound: boolean;
  /** One sentence for the user, such as "No face found in this frame." */
  message: string;
  rois: Roi[];
}

/** On each side of the window. Ten seconds of a cheek often hold too little to tell it from a wall. */
export const QUALITY_CONTEXT_S = 5;

/** The first three are a pulse. `unproven` is a rhythm that may be none. */
export type PulseGrade = 'strong' | 'usable' | 'faint' | 'unproven' | 'disturbed' | 'none' | 'not-skin' | 'no-data';

/** How well a ROI shows a steady pulse. It never depends on the reference. */
export interface RoiQuality {
  grade: PulseGrade;
  /** From 0 to 1, and 0 for all that is no pulse. */
  strength: number;
  /** In plain words. */
  text: string;
}

export interface RoiQualities {
  /** By ROI id. An exclusion has none. */
  qualities: Record<string, RoiQuality>;
  /** From cached blocks, and not from the exact pixels. */
  approximate: boolean;
}
