import type { Data } from 'plotly.js';
import { type ReactNode, useMemo, useState } from 'react';
import type { Component, WindowDetail } from '../../../shared/contract/analysis.ts';
import { MAX_BPM, MIN_BPM } from '../../../shared/limits.ts';
import { useQuery } from '../../service/query.ts';
import { useApp } from '../../state/app.ts';
import { useReview } from '../../state/review/store.ts';
import { currentWindow } from '../../state/review/windows.ts';
import { Button, Segmented } from '../../ui/controls/Button.tsx';
import { Facts, optionsOf } from '../../ui/controls/Field.tsx';
import { Pending } from '../../ui/controls/Notice.tsx';
import { fixed, significant } from '../../ui/format.ts';
import { Plot } from '../../ui/plots/Plot.tsx';
import { usePalette } from '../../ui/theme/palette.ts';
import { entryLabel } from '../../ui/words.ts';
import { spectrumOf } from './spectrum.ts';

interface Props {
  component: Component;
  detail: WindowDetail;
}

const SPECTRUM_LAYOUT = {
  margin: { l: 40, r: 16, t: 6, b: 32 },
  xaxis: { range: [MIN_BPM, MAX_BPM], dtick: 30, tickangle: 0, title: { text: 'Rate (bpm)' } },
  yaxis: { range: [0, 1.05], tickvals: [0, 1], title: { text: 'Rel. power' } },
};

function Spectrum({ component, detail }: Props): ReactNode {
  const modality = useReview((store) => store.modality);
  const referenceBpm = useReview((store) => currentWindow(store)?.automatic.referenceHeartRate);
  const palette = usePalette();
  const data = useMemo((): Data[] => {
    const { bpm, power } = spectrumOf(component, detail, modality);
    return [
      { x: bpm, y: [...power], mode: 'lines', fill: 'tozeroy', line: { width: 1.5, shape: 'spline' } },
      {
        x: referenceBpm ? [referenceBpm, referenceBpm] : [],
        y: [0, 1.05],
        mode: 'lines',
        line: { width: 1.5, dash: 'dot', color: palette.reference },
      },
    ];
  }, [component, detail, modality, referenceBpm, palette]);
  return <Plot label={`Spectrum of ${component.label}`} data={data} layout={SPECTRUM_LAYOUT} />;
}

function Scores({ component }: Props): ReactNode {
  const scores = Object.entries({ ...(component.snr !== null && { SNR: component.snr }), ...component.scores });
  return (
    <>
      <dl className="figures scores">
        {scores.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{name === 'SNR' ? fixed(value, 1, 'dB') : significant(value)}</dd>
          </div>
        ))}
      </dl>
      <Facts
        rows={[
          ['Peaks', component.peaks.length],
          [
            'Sparse code',
            component.code && (
              <span key="code" className="mono">
                {component.code}
              </span>
            ),
          ],
        ]}
      />
    </>
  );
}

function Weights({ component: { weights } }: Props): ReactNode {
  const largest = Math.max(...weights.map(({ weight }) => Math.abs(weight))) || 1;
  if (weights.length === 0) return <p className="muted">This component has no weights.</p>;
  return [...weights.entries()].map(([i, { name, weight }]) => (
    <div key={i} className="weight">
      <span className="clip">{name}</span>
      <span className={weight < 0 ? 'negative' : ''} style={{ width: `${(100 * Math.abs(weight)) / largest}%` }} />
      <span className="numeric">{fixed(weight, 2)}</span>
    </div>
  ));
}

function Reliability({ component }: Props): ReactNode {
  const analysisId = useReview((store) => (currentWindow(store) ? store.view?.analysis.id : undefined));
  const window = useReview((store) => store.windowIndex);
  const [askedFor, setAskedFor] = useState('');
  const address = `${analysisId}:${window}`;
  const { value, problem } = useQuery(
    'getReliability',
    analysisId && askedFor === address ? { analysisId, window } : null,
  );
  return (
    <>
      {askedFor !== address && (
        <Button disabled={!analysisId} onClick={() => setAskedFor(address)}>
          Estimate the reliability
        </Button>
      )}
      {askedFor === address && !value && <Pending problem={problem}>Resampling…</Pending>}
      {value && (
        <strong>
          {component.id in value
            ? `Uncertainty ${significant(value[component.id])} (lower is more stable)`
            : 'This component was not separated, so it has none.'}
        </strong>
      )}
      <p className="muted">
        Meinecke's bootstrap says how stable the separation is. It does not predict signal quality: an artefact can be
        perfectly stable.
      </p>
    </>
  );
}

function Picks({ detail }: Props): ReactNode {
  const selectors = useApp((app) => app.catalogue.selectors);
  return (
    <Facts
      rows={Object.entries(detail.picks).map(([name, id]) => {
        const picked = detail.components.find((component) => component.id === id);
        return [entryLabel(selectors, name), picked && `${picked.label}, ${fixed(picked.heartRate, 0, 'bpm')}`];
      })}
    />
  );
}

const TABS = { Spectrum, Scores, Weights, Picks, Reliability };

/** The mathematics of the component on screen, one part at a time. */
export function ComponentFacts(props: Props): ReactNode {
  const [tab, setTab] = useState<keyof typeof TABS>('Spectrum');
  const Tab = TABS[tab];
  return (
    <div className="component-facts">
      <Segmented
        label="About this component"
        value={tab}
        onChange={setTab}
        options={optionsOf({
          Spectrum: 'Spectrum',
          Scores: 'Scores',
          Weights: 'Weights',
          Picks: 'Picks',
          Reliability: 'Reliability',
        })}
      />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="component-tab small" tabIndex={0}>
        <Tab {...props} />
      </div>
    </div>
  );
}
