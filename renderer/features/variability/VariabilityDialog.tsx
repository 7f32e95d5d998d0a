import { Download } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { AnalysisView } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Variability } from '../../../shared/contract/variability.ts';
import { variabilityBehind, variabilityWithin } from '../../../shared/review/variability.ts';
import { densityPlot, poincarePlot, tachogram } from '../../../shared/review/variability-plots.ts';
import { amountText, figureRows, signedEarlierText, titleOf } from '../../../shared/review/variability-words.ts';
import { timeAxis } from '../../../shared/time/axis.ts';
import { closeDialog } from '../../state/app.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { exportIntervals, goToBeat } from '../../state/variability.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Notice } from '../../ui/controls/Notice.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { usePalette } from '../../ui/theme/palette.ts';
import { TimeField } from '../common/TimeField.tsx';
import { BeatFigure } from './BeatFigure.tsx';
import './variability.css';

const MOST_TICKS = 10;

function Figures({ variability }: { variability: Variability }): ReactNode {
  return (
    <Table label="Figures of variability" columns={['Figure', 'Value', 'Of']}>
      {figureRows(variability).map(({ name, value, meaning }) => (
        <tr key={name}>
          <th scope="row">{name}</th>
          <td>
            <strong>{value}</strong>
          </td>
          <td className="muted small">{meaning}</td>
        </tr>
      ))}
    </Table>
  );
}

function Body({ view }: { view: AnalysisView }): ReactNode {
  const { gaps } = useRecording().recording;
  const [times, palette] = [useTimes(), usePalette()];
  const [{ start, end }, setStretch] = useState<Partial<Span>>({});
  const whole = useMemo(() => variabilityBehind(view, gaps), [view, gaps]);
  const part = useMemo(
    () =>
      (start ?? end) === undefined
        ? null
        : variabilityWithin(view, gaps, { start: start ?? 0, end: end ?? Number.POSITIVE_INFINITY }),
    [view, gaps, start, end],
  );
  const plots = useMemo(() => {
    const detail = part ?? whole;
    const { intervals, density, variability } = detail;
    const colours = { normal: palette.accent, leftOut: palette.warn, plain: palette.muted };
    const span = part?.span ?? { start: view.windows.at(0)?.start ?? 0, end: view.windows.at(-1)?.end ?? 1 };
    return {
      tachogram: intervals.length > 0 && tachogram(detail, timeAxis(times, span, MOST_TICKS), colours),
      poincare: variability.figures && poincarePlot(intervals, variability.figures, colours),
      density: density && densityPlot(density, variability.bands?.lfMs2 !== null, colours),
    };
  }, [part, whole, view, times, palette]);
  const { variability } = part ?? whole;
  const isEmpty = !part && (start ?? end) !== undefined;

  return (
    <>
      {!whole.givesSummary && (
        <Notice tone="warn">
          {!view.summary.variability && `${signedEarlierText(view.summary)} `}
          What follows is computed now from the signed beats, and is no part of the signed version.
        </Notice>
      )}
      <div className="row variability-bar">
        <TimeField
          label="From"
          placeholder="the start"
          value={start}
          onChange={(one) => setStretch({ start: one, end })}
        />
        <TimeField
          label="To"
          placeholder="the end"
          value={end}
          onChange={(one) => setStretch({ start, end: one })}
          objection={isEmpty && 'No window lies there.'}
        />
        <Button disabled={!part && !isEmpty} onClick={() => setStretch({})}>
          Whole analysis
        </Button>
        <span className="grow muted small">
          {part
            ? `Of the windows at ${times.span(part.span)} only. The report and the export keep the whole analysis.`
            : 'Click a point to go to its beat. Drag across the tachogram for the figures of a stretch.'}
        </span>
        <Button icon={Download} disabled={whole.intervals.length === 0} onClick={exportIntervals}>
          Export intervals…
        </Button>
      </div>
      {variability.reason && (
        <Notice tone="warn">
          <strong>No figures.</strong> {variability.reason}
        </Notice>
      )}
      {plots.tachogram && (
        <BeatFigure
          plot={plots.tachogram}
          className="tachogram"
          onPick={goToBeat}
          onSelect={(span) => setStretch({ start: Math.round(span.start), end: Math.round(span.end) })}
        />
      )}
      {plots.poincare && (
        <div className="variability-row">
          <Figures variability={variability} />
          <BeatFigure plot={plots.poincare} className="poincare" onPick={goToBeat} />
          {plots.density && <BeatFigure plot={plots.density} className="density" />}
        </div>
      )}
      {variability.intervals > 0 && (
        <p className="small">
          {amountText(variability)} <span className="variability-notes">{variability.notes.join(' ')}</span>
        </p>
      )}
    </>
  );
}

export function VariabilityDialog(): ReactNode {
  const view = useReview((store) => store.view);
  const title = titleOf({ of: view?.analysis.parameters.modality === 'camera' ? 'pulses' : 'beats' });
  return (
    <Dialog title={title} size="wide" onClose={closeDialog}>
      {view && <Body view={view} />}
    </Dialog>
  );
}
