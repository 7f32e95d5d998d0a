import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useSize } from '../controls/size.ts';
import { FONT_FAMILY, type Palette, usePalette } from '../theme/palette.ts';
import './plots.css';

type Plotly = typeof import('plotly.js');

/** Over a megabyte of script, so the start screen does not wait for it. */
const loading: Promise<Plotly> = import('plotly.js-cartesian-dist-min').then((module) => module.default);

function themed(layout: Partial<Layout>, palette: Palette): Partial<Layout> {
  const axis = (own?: Partial<LayoutAxis>): Partial<LayoutAxis> => ({
    gridcolor: palette.line,
    zeroline: false,
    ...own,
    title: { standoff: 6, font: { size: 11 }, ...own?.title },
  });
  return {
    paper_bgcolor: 'rgba(0,0,0,0)',
    plot_bgcolor: 'rgba(0,0,0,0)',
    font: { family: FONT_FAMILY, size: 11, color: palette.muted },
    colorway: [palette.accent, palette.reference, palette.warn, palette.good, palette.bad, palette.trace],
    margin: { l: 48, r: 12, t: 8, b: 36 },
    showlegend: false,
    ...layout,
    xaxis: axis(layout.xaxis),
    yaxis: axis(layout.yaxis),
  };
}

interface PlotProps {
  /** What the plot shows, for a screen reader. */
  label: string;
  data: Data[];
  layout: Partial<Layout>;
}

/** A still plotly.js figure in the theme's colours. It fills its parent. */
export function Plot({ label, data, layout }: PlotProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const figure = useRef<HTMLDivElement>(null);
  const [plotly, setPlotly] = useState<Plotly>();
  const { width, height } = useSize(frame);
  const palette = usePalette();

  useEffect(() => {
    const element = figure.current;
    void loading.then(setPlotly);
    return () => void loading.then((loaded) => element && loaded.purge(element));
  }, []);

  useEffect(() => {
    if (!plotly || width < 10 || height < 10) return;
    // After the rest of the screen has been painted, and only the latest of a quick series.
    const timer = setTimeout(() => {
      if (figure.current)
        void plotly.react(figure.current, data, { ...themed(layout, palette), width, height }, { staticPlot: true });
    });
    return () => clearTimeout(timer);
  }, [plotly, data, layout, palette, width, height]);

  return (
    <div ref={frame} className="plot" role="img" aria-label={label}>
      <div ref={figure} />
    </div>
  );
}
