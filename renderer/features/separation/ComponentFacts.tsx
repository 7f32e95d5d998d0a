import { type ReactNode, useState } from 'react';
import type { Component, WindowDetail } from '../../../shared/contract/analysis.ts';
import { useQuery } from '../../service/query.ts';
import { useApp } from '../../state/app.ts';
import { useReview } from '../../state/review/store.ts';
import { currentWindow } from '../../state/review/windows.ts';
import { Button, Segmented } from '../../ui/controls/Button.tsx';
import { Facts, optionsOf } from '../../ui/controls/Field.tsx';
import { Pending } from '../../ui/controls/Notice.tsx';
import { fixed, significant } from '../../ui/format.ts';
import { entryLabel } from '../../ui/words.ts';
import { SpectrumPlot } from './SpectrumPlot.tsx';

interface Props {
  component: Component;
  detail: WindowDetail;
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

const TABS = { Spectrum: SpectrumPlot, Scores, Weights, Picks, Reliability };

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
