import type { ReactNode } from 'react';
import type { AnalysisView, Figure, Summary } from '../../../shared/contract/review.ts';
import { isStanding, kindCounts } from '../../../shared/review/finding-words.ts';
import { analysedText } from '../../../shared/review/progress.ts';
import { basisText } from '../../../shared/review/variability-words.ts';
import { closeDialog } from '../../state/app.ts';
import { recordingOf, useReview } from '../../state/review/store.ts';
import { currentTimes } from '../../state/time.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { counted, duration, fixed, NO_VALUE, percent } from '../../ui/format.ts';

/** A value, and the amount of data behind it. Nothing where there is no such figure. */
type Cell = [value: string, basis?: string] | null | false;

function from(figure: Figure | null, noun: string, value: string): Cell {
  return figure && [value, `${counted(figure.count, noun)}, ${duration(figure.seconds)}`];
}

const ROWS: Record<string, (summary: Summary, view: AnalysisView) => Cell> = {
  Analysed: (_, view) => [analysedText(view, recordingOf().recording.durationS, currentTimes())],
  Findings: (_, { findings, findingSearch }) => [
    kindCounts(findings.filter(isStanding)) || (findingSearch.lookedFor ? 'none' : 'not looked for'),
    findingSearch.text,
  ],
  'Mean rate': ({ meanBpm }) => from(meanBpm, 'window', fixed(meanBpm?.value, 1, 'bpm')),
  Range: ({ minBpm, maxBpm }) => from(minBpm, 'window', `${fixed(minBpm?.value, 0)}–${fixed(maxBpm?.value, 0, 'bpm')}`),
  SDNN: (summary) => [fixed(summary.sdnnMs?.value, 0, 'ms'), basisText(summary)],
  RMSSD: (summary) => [fixed(summary.rmssdMs?.value, 0, 'ms'), basisText(summary)],
  Coverage: ({ coverage, windows }) => [percent(coverage), `of ${counted(windows, 'window')}`],
  'Without a rate': ({ gapReasons }) => [
    Object.entries(gapReasons)
      .map(([reason, count]) => `${reason.replace('-', ' ')}: ${count}`)
      .join(', ') || 'none',
  ],
  'Mean absolute error': ({ agreement }) =>
    agreement && [fixed(agreement.maeBpm, 1, 'bpm'), `${counted(agreement.windows, 'window')} with a reference`],
  Bias: ({ agreement }) =>
    agreement && [
      fixed(agreement.biasBpm, 1, 'bpm'),
      agreement.limitsBpm?.map((bpm, i) => `${i ? 'to' : 'limits'} ${fixed(bpm)}`).join(' '),
    ],
  'Within 5 bpm or 10%': ({ agreement }) => agreement && [percent(agreement.withinIec)],
  'Beat accuracy (ACC)': ({ meanAcc }) => meanAcc !== null && [fixed(meanAcc, 3)],
};

export function SummaryTable({ columns }: { columns: { name: string; view: AnalysisView }[] }): ReactNode {
  return (
    <Table label="Summary figures" columns={['Figure', ...columns.map(({ name }) => name)]}>
      {Object.entries(ROWS).map(([figure, cellOf]) => (
        <tr key={figure}>
          <th scope="row" className="muted">
            {figure}
          </th>
          {columns.map(({ name, view }) => {
            const [value, basis] = cellOf(view.summary, view) || [NO_VALUE];
            return (
              <td key={name}>
                <strong>{value}</strong> <span className="muted small">{basis}</span>
              </td>
            );
          })}
        </tr>
      ))}
    </Table>
  );
}

export function SummaryDialog(): ReactNode {
  const view = useReview((store) => store.view);
  return (
    <Dialog title="Summary" size="medium" onClose={closeDialog}>
      {view && <SummaryTable columns={[{ name: 'Value, and the data behind it', view }]} />}
      <p className="muted small">
        Rates come from good windows, from those you confirmed, and from a published method's, which are not
        quality-checked. Rejected windows count in no figure.
      </p>
    </Dialog>
  );
}
