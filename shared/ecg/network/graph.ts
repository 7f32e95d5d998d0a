// The network's layout. Training runs the same description with layers that also keep their gradients.

/** Indexed [frame][value]. */
export interface Frames {
  width: number;
  values: Float32Array;
}

export interface LayerShape {
  units: number;
  taps: number;
  dilation: number;
  /** False for a layer that reads the data itself. */
  rectifies: boolean;
}

export interface Operations {
  /** A convolution with the weights of this name, added to `onto` where that is given. */
  layer(name: string, input: Frames, shape: LayerShape, onto?: Frames): Frames;
  /** The largest value of any lead and the mean of all, side by side. Neither depends on the leads' order or number. */
  pool(leads: Frames[]): Frames;
}

export interface NetworkInput {
  /** Two frames for each of the output's. */
  leads: Frames[];
  /** What the matched filters say. */
  shapes: Frames;
}

export const FRAME_HZ = 31.25;
/** The slow path has one frame for so many, so their count is a multiple of it. */
export const SLOW_FRAMES = 4;

/**
 * Log odds in each frame. `beat` is high over a QRS complex, `middle` at its middle alone, and `run` throughout a run
 * of ventricular beats. `pause` is high where the heart does not beat for seconds, and low where it may beat unseen.
 */
export const OUTPUTS = ['beat', 'middle', 'ectopic', 'paced', 'spike', 'run', 'fibrillation', 'pause'] as const;
export type Output = (typeof OUTPUTS)[number];

const UNITS = { fine: 32, frame: 48, slow: 64, output: 16 };

const conv = (units: number, taps = 3, dilation = 1): LayerShape => ({ units, taps, dilation, rectifies: true });
const regrouped = ({ width, values }: Frames, factor: number): Frames => ({ width: width * factor, values });

function refined(operations: Operations, name: string, input: Frames, dilations: number[]): Frames {
  return dilations.reduce((x, dilation, i) => operations.layer(`${name}${i}`, x, conv(x.width, 3, dilation), x), input);
}

/** Adds what the seconds around each frame say, worked out at a lower rate. */
function withContext(operations: Operations, name: string, input: Frames, units: number, dilations: number[]): Frames {
  const grouped = regrouped(input, SLOW_FRAMES);
  const slow = refined(operations, name, operations.layer(`${name}In`, grouped, conv(units, 1)), dilations);
  return regrouped(operations.layer(`${name}Out`, slow, conv(grouped.width, 1), grouped), 1 / SLOW_FRAMES);
}

/** Every lead passes the same layers, and learns there how far it can be trusted. */
function readLead(operations: Operations, lead: Frames): Frames {
  const waves = operations.layer('waves', lead, { ...conv(UNITS.fine, 5), rectifies: false });
  const fine = refined(operations, 'fine', waves, [1]);
  const frames = refined(operations, 'lead', operations.layer('frames', regrouped(fine, 2), conv(UNITS.frame)), [2]);
  return refined(operations, 'leadEnd', withContext(operations, 'leadContext', frames, UNITS.frame, [1, 2, 4, 8]), [1]);
}

/** The first values of each frame are the OUTPUTS. */
export function runNetwork(operations: Operations, { leads, shapes }: NetworkInput): Frames {
  const pooled = operations.pool(leads.map((lead) => readLead(operations, lead)));
  const matches = operations.layer('shapes', shapes, { ...conv(UNITS.fine, 1), rectifies: false });
  const joined = operations.layer('join', pooled, conv(UNITS.frame, 1));
  let x = refined(operations, 'joint', operations.layer('matches', matches, conv(UNITS.frame, 5), joined), [1]);
  x = refined(operations, 'middle', withContext(operations, 'rhythm', x, UNITS.slow, [1, 2, 4, 8, 16, 32]), [2]);
  x = refined(operations, 'end', withContext(operations, 'episode', x, UNITS.slow, [1, 3, 9]), [1]);
  return operations.layer('output', x, conv(UNITS.output, 1));
}
