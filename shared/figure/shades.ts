import { scaleLinear } from 'd3-scale';
import { extent } from './axes.ts';
import { type Block, rectangle, stacked } from './shapes.ts';
import { LINE, label, paragraph, textWidth } from './text.ts';

const [LIGHT, DARK] = [
  [238, 244, 247],
  [11, 84, 110],
];
const KEY_STEPS = 20;
const KEY_STEP_WIDTH = 4;

const colourOf = scaleLinear<number[]>([LIGHT, DARK]);
const hex = (channels: number[]): string =>
  `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;

export interface Shades {
  fill(value: number): string;
  /** For text on that fill. */
  ink(value: number): string;
  key: Block;
}

/** From light for the least value to dark for the greatest. */
export function shadesOf(
  name: string,
  values: (number | null)[][],
  textOf: (value: number) => string,
  width: number,
): Shades {
  const [low, high] = extent(values.flat());
  const share = scaleLinear([low, high], [0, 1]);
  const left = textWidth(textOf(low)) + 3;
  const steps = Array.from({ length: KEY_STEPS }, (_, i) =>
    rectangle(
      { x: left + i * KEY_STEP_WIDTH, y: 1, width: KEY_STEP_WIDTH + 0.3, height: LINE - 2 },
      hex(colourOf(i / (KEY_STEPS - 1))),
    ),
  );
  const ends = [
    ...label([textOf(low)], 0, LINE / 2),
    ...label([textOf(high)], left + KEY_STEPS * KEY_STEP_WIDTH + 3, LINE / 2),
  ];
  return {
    fill: (value) => hex(colourOf(share(value))),
    ink: (value) => (share(value) > 0.62 ? '#ffffff' : '#000000'),
    key: stacked([paragraph(name, 0, width), { height: LINE + 2, shapes: [...steps, ...ends] }]),
  };
}
