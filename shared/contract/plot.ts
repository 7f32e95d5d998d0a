export interface Series {
  /** Shown in the legend; empty for none. */
  name: string;
  kind: 'line' | 'dashed' | 'dots' | 'rings' | 'crosses' | 'bars';
  x: number[];
  /** Null breaks a line. */
  y: (number | null)[];
  colour?: string;
}

/** A plot as data, which the PDF and the window each draw in their own way. */
export interface Plot {
  title: string;
  xLabel: string;
  yLabel: string;
  series: Series[];
  /** Names for x = 0, 1, 2 and so on. */
  categories?: string[];
  xRange?: [number, number];
  yRange?: [number, number];
  /** Dashed horizontal lines. */
  levels?: { y: number; label: string }[];
  /** Shaded stretches of x. */
  bands?: { name: string; spans: { start: number; end: number }[] };
  /** Stretches of x that get a bar along the top, the last uppermost. */
  flags?: { name: string; colour: string; spans: { start: number; end: number }[] }[];
  /** A map under the series: `values[row][column]`, with rows along y, evenly over both ranges. */
  heat?: { label: string; values: (number | null)[][] };
}
