import type { Data, Layout } from 'plotly.js';
import { type ReactNode, useMemo } from 'react';
import type { Plot as PlotDescription, Series } from '../../../shared/contract/plot.ts';
import { Plot, plainLabel } from '../../ui/plots/Plot.tsx';

const SYMBOLS = { dots: 'circle', rings: 'circle-open', crosses: 'x' } as const;

function traceOf({ name, kind, x, y, colour: color }: Series): Data {
  const common = { name: plainLabel(name), x, y, showlegend: name !== '' };
  if (kind === 'bars') return { ...common, type: 'bar' };
  if (kind === 'area') return { ...common, type: 'scatter', mode: 'lines', fill: 'tozeroy' };
  if (kind === 'line' || kind === 'dashed')
    return { ...common, type: 'scatter', mode: 'lines', line: { dash: kind === 'line' ? 'solid' : 'dash' } };
  return {
    ...common,
    type: 'scatter',
    mode: 'markers',
    marker: { symbol: SYMBOLS[kind], color, size: kind === 'dots' ? 4 : 9 },
  };
}

function figureOf({ series, xLabel, yLabel, xRange, yRange, categories, levels = [], heat }: PlotDescription): {
  data: Data[];
  layout: Partial<Layout>;
} {
  const edges = ([from, to]: [number, number] = [0, 1], cells = 1): number[] =>
    Array.from({ length: cells + 1 }, (_, i) => from + ((to - from) * i) / cells);
  const map: Data[] = heat
    ? [
        {
          type: 'heatmap',
          z: heat.values,
          x: edges(xRange, heat.values[0].length),
          y: edges(yRange, heat.values.length),
          colorscale: 'Viridis',
          colorbar: { title: { text: heat.label }, thickness: 10 },
        },
      ]
    : [];
  return {
    data: [...map, ...series.map(traceOf)],
    layout: {
      showlegend: series.some(({ name }) => name),
      legend: { orientation: 'h', y: 1, yanchor: 'bottom' },
      xaxis: {
        title: { text: xLabel },
        range: xRange,
        automargin: true,
        ...(categories && { tickvals: categories.map((_, i) => i), ticktext: categories.map(plainLabel) }),
      },
      yaxis: { title: { text: yLabel }, range: yRange },
      shapes: levels.map(({ y, label }) => ({
        type: 'line',
        xref: 'paper',
        x0: 0,
        x1: 1,
        y0: y,
        y1: y,
        line: { dash: 'dot', width: 1, color: 'grey' },
        label: { text: label, textposition: 'end' },
      })),
    },
  };
}

export function StudyPlot({ plot }: { plot: PlotDescription }): ReactNode {
  const { data, layout } = useMemo(() => figureOf(plot), [plot]);
  return (
    <figure className={plot.heat ? 'study-plot square' : 'study-plot'}>
      <figcaption>{plot.title}</figcaption>
      <Plot label={plot.title} data={data} layout={layout} />
    </figure>
  );
}
