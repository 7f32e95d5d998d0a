export interface Series {
  /** Shown in the legend; empty for none. */
  name: string;
  kind: 'line' | 'dashed' | 'dots' | 'rings' | 'crosses' | 'bars' | 'area';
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
  /** In place of round numbers. */
  xTicks?: [x: number, text: string][];
  xRange?: [number, number];
  yRange?: [number, number];
  /** Dashed horizontal lines. */
  levels?: { y: number; label: string }[];
  /** Shaded stretches of x. */
  bands?: { name: string; spans: { start: number; end: number }[] };
  /** Named rows of bars over the plot. An open bar is one that awaits review. */
  tracks?: {
    name: string;
    colour: string;
    spans: { start: number; end: number; label?: string; isOpen?: boolean }[];
  }[];
  /** A map under the series: `values[row][column]`, with rows along y, evenly over both ranges. */
  heat?: { label: string; values: (number | null)[][] };
}
