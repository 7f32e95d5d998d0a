export interface Series {
  /** Shown in the legend; empty for none. */
  name: string;
  /** Only a study's figure has bars. */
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
}

/** A series with a band of spread around it, such as the mean ± SD over subjects. Both ends go by `x`. */
export interface SpreadSeries extends Series {
  low?: (number | null)[];
  high?: (number | null)[];
}

/** One box in each category. It shows the median, the quartiles, whiskers of 1.5 IQR, and every value as a point. */
export interface BoxGroup {
  /** Shown in the legend; empty for none. */
  name: string;
  /** `values[category]` holds one value for each subject. An empty list draws no box. */
  values: number[][];
  /** `marks[category]` stands beside the box: stars of significance, or a few words. */
  marks?: string[];
}

/** One estimate with its interval in each category, such as Hedges' g. */
export interface IntervalGroup {
  name: string;
  values: ({ value: number; interval: [low: number, high: number] | null } | null)[];
  marks?: string[];
}

/**
 * A study's plot. One layout draws it for the window, the PDF and SVG, and finds room for names of any length.
 *
 * With `boxes`, `intervals` or bars, each of the `categories` is a row with its name at the left. `yLabel`, `yRange`
 * and `levels` still belong to the values, and `xLabel` to the categories. Dots, rings and crosses in `series` may lie
 * on the rows, with x as the category's index.
 */
export interface Figure extends Omit<Plot, 'xTicks' | 'bands' | 'tracks'> {
  series: SpreadSeries[];
  /** Under the title: what the marks mean, or n, r and the fitted line's equation. */
  caption?: string;
  categories?: string[];
  boxes?: BoxGroup[];
  intervals?: IntervalGroup[];
  /** A map under the series: `values[row][column]`, with rows along y, evenly over both ranges. */
  heat?: { label: string; values: (number | null)[][] };
  /** A table of shaded cells, each with its value printed: `values[row][column]`, from the top left. */
  matrix?: { label: string; rows: string[]; columns: string[]; values: (number | null)[][]; digits: number };
  /** Gives both axes one range, and draws y = x. A fitted line is a series of two points. */
  hasIdentity?: boolean;
  /** For a sweep such as 1, 2, 5, 10. Every x must be positive. */
  isLogX?: boolean;
}
