import { AudioWaveform } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { AnalysisView } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { MAX_BPM, MIN_BPM } from '../../../shared/limits.ts';
import { useQuery } from '../../service/query.ts';
import { useReview } from '../../state/review/store.ts';
import { useTimeline, visibleSpan } from '../../state/timeline.ts';
import { Legend } from '../../ui/plots/Legend.tsx';
import { Plot } from '../../ui/plots/Plot.tsx';
import { rateRange, rateSeries, spectrogramSeries, windowsIn } from '../../ui/plots/rate-series.ts';
import { usePalette } from '../../ui/theme/palette.ts';
import { CommandButton } from '../common/CommandButton.tsx';
import { TimeAxis, TimeUnit } from '../common/TimeAxis.tsx';
import { Transport } from '../common/Transport.tsx';
import { FindingStrip } from './FindingStrip.tsx';
import { Overlay } from './Overlay.tsx';
import { Strips } from './Strips.tsx';
import './timeline.css';

/** The left and right margins are those of timeline.css. */
const MARGIN = { l: 64, r: 12, t: 6, b: 6 };

function RatePlot({ view, span }: { view: AnalysisView; span: Span }): ReactNode {
  const palette = usePalette();
  const wanted = useTimeline((store) => store.spectrogram);
  const spectrogram = useQuery('getSpectrogram', wanted ? { analysisId: view.analysis.id } : null, view.windows).value;
  const backdrop = useMemo(
    () => (spectrogram ? [spectrogramSeries(spectrogram, palette)] : []),
    [spectrogram, palette],
  );
  const range = useMemo(
    () => (spectrogram ? [MIN_BPM, MAX_BPM] : rateRange(view.windows)),
    [spectrogram, view.windows],
  );
  const data = useMemo(() => [...backdrop, ...rateSeries(view, span, palette)], [backdrop, view, span, palette]);
  const layout = useMemo(
    () => ({
      margin: MARGIN,
      xaxis: { range: [span.start, span.end], visible: false },
      yaxis: { range, nticks: 5, title: { text: 'Rate (bpm)', standoff: 14 } },
    }),
    [span, range],
  );
  return (
    <Plot
      label={spectrogram ? 'Heart rate over the spectrogram' : 'Heart rate over time'}
      data={data}
      layout={layout}
    />
  );
}

export function Timeline(): ReactNode {
  const view = useReview((store) => store.view);
  const span = useReview(useShallow(visibleSpan));
  const hasReference = useReview(
    (store) => Boolean(store.state?.recording.referenceSpan) && !store.state?.review.blind,
  );
  const spectrogram = useTimeline((store) => store.spectrogram);
  const palette = usePalette();
  return (
    <section className="panel timeline" aria-label="Timeline">
      <div className="panel-bar">
        <Transport />
        <span className="grow" />
        <Legend
          entries={[
            { label: 'Rate', colour: palette.accent },
            { label: 'Doubtful', colour: palette.warn, mark: 'triangle' },
            ...(hasReference ? [{ label: 'Reference', colour: palette.reference, mark: 'dotted' as const }] : []),
            ...(view?.combined ? [{ label: 'Combined', colour: palette.muted, mark: 'diamond' as const }] : []),
          ]}
        />
        <span className="grow" />
        {hasReference && (
          <CommandButton name="offset" variant="quiet">
            Align
          </CommandButton>
        )}
        <CommandButton name="interval" variant="quiet">
          Mark
        </CommandButton>
        <CommandButton name="spectrogram" variant="quiet" icon={AudioWaveform} aria-pressed={spectrogram}>
          Spectrogram
        </CommandButton>
        <span className="divider" />
        <CommandButton name="zoomOut" />
        <CommandButton name="zoomIn" />
        <CommandButton name="zoomAll" />
      </div>
      <div className={`timeline-body ${view?.analysis.stale ? 'stale' : ''}`}>
        <div className="timeline-plot">
          {view ? (
            <RatePlot view={view} span={span} />
          ) : (
            <p className="placeholder">The rate appears here once the recording is analysed.</p>
          )}
        </div>
        <span className="timeline-names">Findings</span>
        <FindingStrip span={span} />
        <span className="timeline-names">
          Quality
          <br />
          Review
        </span>
        <Strips windows={windowsIn(view?.windows ?? [], span)} span={span} />
        <span className="timeline-names">
          <TimeUnit />
        </span>
        <TimeAxis span={span} />
        <Overlay span={span} />
      </div>
    </section>
  );
}
