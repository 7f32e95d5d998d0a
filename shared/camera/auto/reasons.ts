import type { ReasonCode } from '../../contract/analysis.ts';
import { allFinite, median, quantile } from '../../dsp/statistics.ts';
import { relativeChanges } from '../../kernels/changes.ts';
import type { CameraWindow } from '../../window.ts';
import { greenIndex, hasGrid } from '../grid.ts';
import type { Verdict } from '../outcome.ts';
import { isContact } from './areas.ts';
import { type Block, changesOf, sampleOf } from './blocks.ts';
import { averaged, bandPowers, difference, groupSize } from './changes.ts';
import { workingFs } from './context.ts';
import type { Source, Weighed } from './sources.ts';

/** Blood changes the brightness of skin that is seen from afar by well under this share, in root mean square. */
const RESTLESS = 0.01;
const MOTION_BLOCKS = 40;
const CLIPPED_ROI = 0.3;

const withheld = (reasonCode: ReasonCode, reason: string): Verdict => ({ confidence: 'withheld', reasonCode, reason });
export const NO_SKIN = withheld(
  'no-skin',
  'For most of this window no skin was recognised, as when the face is covered or out of view. If skin does show, draw a ROI on it.',
);
export const COVERED = withheld(
  'no-skin',
  'The ROI does not have the colour of skin that it has just before or after, as when the face is covered or has moved.',
);
const LIGHT = withheld(
  'light',
  'The only rhythm also shows outside the skin, as changing light does. No pulse could be told from it.',
);
const CAMERA_RHYTHM = withheld(
  'camera-rhythm',
  "The only rhythm keeps step with the frames, as a codec's key frames or a camera's exposure steps do. A pulse at that rate cannot be told from it.",
);
const MOTION = withheld('motion', 'The picture moves, and no pulse could be told from the motion.');
const UNSTEADY = withheld(
  'motion',
  'The brightness changes far more than blood can change it, as with motion, changing light or something over the skin.',
);
const CLIPPING = withheld('clipping', 'Much of the ROI is overexposed, which cancels the pulse.');
const NO_PULSE = withheld('no-pulse', 'No pulse could be told from the noise. That may be the signal or the heart.');

/** Light changes an area's blocks together, and motion changes them against each other. */
function moves(window: CameraWindow, blocks: Block[]): boolean {
  if (!hasGrid(window) || blocks.length < 2) return false;
  const [rows] = changesOf(window, sampleOf(blocks, MOTION_BLOCKS), [greenIndex(window.colours)]);
  const light = rows[0].map((_, t) => median(rows.map((row) => row[t])));
  return (
    quantile(
      bandPowers(
        rows.map((row) => difference(row, light, row)),
        workingFs(window),
      ),
      0.5,
    ) >
    RESTLESS ** 2
  );
}

/** Under a finger on the lens the pulse itself is that large, and one colour does not say whether it is a finger. */
function isUnsteady(window: CameraWindow, levels: Float64Array[]): boolean {
  const { colours, fs, fullScale } = window;
  const isRemote = fullScale !== null || (colours.includes('R') && colours.includes('G'));
  const green = levels[greenIndex(colours)];
  if (!isRemote || isContact(colours, levels) || !allFinite(green)) return false;
  return bandPowers([relativeChanges(averaged(green, groupSize(fs)))], workingFs(window))[0] > RESTLESS ** 2;
}

/** Why there would be no rate. `ranked` are the sources, best first. */
export function doubtOf(window: CameraWindow, ranked: Source[], { sawLight, sawFrameRhythm }: Weighed): Verdict {
  const [{ area }] = ranked;
  if (sawLight) return LIGHT;
  if (window.hasDrawnRoi && window.regions.every(({ clippedShare }) => clippedShare > CLIPPED_ROI)) return CLIPPING;
  if (sawFrameRhythm) return CAMERA_RHYTHM;
  if (moves(window, ranked.find((source) => source.area.blocks.length > 0)?.area.blocks ?? [])) return MOTION;
  return isUnsteady(window, area.levels()) ? UNSTEADY : NO_PULSE;
}
