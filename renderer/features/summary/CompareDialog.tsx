import { type ReactNode, useState } from 'react';
import { useQuery } from '../../service/query.ts';
import { analysisName } from '../../state/analysis.ts';
import { closeDialog, useApp } from '../../state/app.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { SelectField } from '../../ui/controls/Field.tsx';
import { Pending } from '../../ui/controls/Notice.tsx';
import { Legend } from '../../ui/plots/Legend.tsx';
import { Plot } from '../../ui/plots/Plot.tsx';
import { rateLine, rateRange } from '../../ui/plots/rate-series.ts';
import { usePalette } from '../../ui/theme/palette.ts';
import { SummaryTable } from './Summary.tsx';

const MOST_TICKS = 5;

export function CompareDialog(): ReactNode {
  const times = useTimes();
  const state = useRecording();
  const { analyses, recording } = state;
  const catalogue = useApp((app) => app.catalogue);
  const palette = usePalette();
  const { view, modality } = useReview.getState();
  const others = analyses.filter(({ id }) => id !== view?.analysis.id);
  const [ids, setIds] = useState([
    view?.analysis.id ?? '',
    (others.find(({ parameters }) => parameters.modality === modality) ?? others[0]).id,
  ]);
  const left = useQuery('getAnalysis', { analysisId: ids[0] }, analyses);
  const right = useQuery('getAnalysis', { analysisId: ids[1] }, analyses);
  const views = left.value && right.value && [left.value, right.value];
  const options = analyses.map((analysis) => ({
    value: analysis.id,
    label: analysisName(catalogue, state, analysis),
  }));
  const sides = ['A', 'B'];
  const range = rateRange(views?.flatMap(({ windows }) => windows) ?? []);
  const ticks = times.ticks({ start: 0, end: recording.durationS }, MOST_TICKS);
  const xaxis = {
    range: [0, recording.durationS],
    ticks: 'outside' as const,
    tickvals: ticks.map(({ timeS }) => timeS),
    ticktext: ticks.map(({ text }) => text),
    title: { text: times.isClock ? 'Clock time' : `Time (${times.unit})` },
  };
  return (
    <Dialog title="Compare two analyses" size="wide" onClose={closeDialog}>
      <div className="columns">
        {sides.map((side, i) => (
          <div key={side} className="stack">
            <SelectField
              label={`Analysis ${side}`}
              options={options}
              value={ids[i]}
              onChange={(id) => setIds(ids.with(i, id))}
            />
            <div className="compare-plot">
              {views && (
                <Plot
                  label={`Heart rate of analysis ${side}`}
                  data={[
                    rateLine(
                      views[i].windows,
                      ({ automatic }) => automatic.referenceHeartRate,
                      palette.reference,
                      true,
                    ),
                    rateLine(views[i].windows, ({ final }) => final.heartRate, palette.accent),
                  ]}
                  layout={{
                    xaxis,
                    yaxis: { range, title: { text: 'Rate (bpm)' } },
                  }}
                />
              )}
            </div>
          </div>
        ))}
      </div>
      {recording.referenceSpan && !state.review.blind && (
        <Legend
          entries={[
            { label: 'Rate', colour: palette.accent },
            { label: 'Reference', colour: palette.reference, mark: 'dotted' as const },
          ]}
        />
      )}
      {views ? (
        <SummaryTable
          columns={views.map((compared, i) => ({
            view: compared,
            name: `${sides[i]}${compared.windows.some(({ automatic }) => automatic.confidence === 'unchecked') ? ' (not quality-checked)' : ''}`,
          }))}
        />
      ) : (
        <Pending problem={left.problem ?? right.problem} />
      )}
    </Dialog>
  );
}
