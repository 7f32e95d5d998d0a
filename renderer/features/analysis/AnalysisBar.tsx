import { Activity, LoaderCircle, Play, TriangleAlert, Video } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AnalysisView } from '../../../shared/contract/review.ts';
import { analysedSeconds, isPartial } from '../../../shared/review/progress.ts';
import { modalitiesOf } from '../../../shared/review/roles.ts';
import { analysisName } from '../../state/analysis.ts';
import { useApp } from '../../state/app.ts';
import { isCatchingUp } from '../../state/review/follow.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { showAnalysis } from '../../state/review/sync.ts';
import { isPreviewing, standingOf } from '../../state/review/windows.ts';
import { Segmented } from '../../ui/controls/Button.tsx';
import { Select } from '../../ui/controls/Field.tsx';
import { Badge } from '../../ui/controls/Notice.tsx';
import { duration, fixed, percent } from '../../ui/format.ts';
import { CONFIDENCES, MODALITY_NAMES } from '../../ui/words.ts';
import { CommandButton } from '../common/CommandButton.tsx';
import { StatusBadge } from '../common/StatusBadge.tsx';
import './analysis.css';

function Headline({ view }: { view: AnalysisView }): ReactNode {
  const { durationS } = useRecording().recording;
  const { summary, windows, analysis } = view;
  const { meanBpm, agreement, coverage } = summary;
  return (
    <>
      {windows.some(({ automatic }) => automatic.confidence === 'unchecked') && (
        <StatusBadge status={CONFIDENCES.unchecked} />
      )}
      <p className="headline muted clip">
        {meanBpm && (
          <span>
            Mean <strong>{fixed(meanBpm.value, 0, 'bpm')}</strong> over {duration(meanBpm.seconds)}
          </span>
        )}
        <span>
          Coverage <strong>{percent(coverage)}</strong>
          {analysis.complete && isPartial(view, durationS) && ` of the ${duration(analysedSeconds(windows))} analysed`}
        </span>
        {agreement && (
          <span>
            Mean error <strong>{fixed(agreement.maeBpm, 1, 'bpm')}</strong>
          </span>
        )}
      </p>
    </>
  );
}

function Staleness({ isFollowed }: { isFollowed: boolean }): ReactNode {
  return (
    <span className="row" role="status">
      <Badge tone={isFollowed ? 'accent' : 'warn'} icon={isFollowed ? LoaderCircle : TriangleAlert}>
        {isFollowed ? 'Updating' : 'Stale'}
      </Badge>
      <span className="clip">
        {isFollowed
          ? 'The analysis follows the ROIs.'
          : 'The ROIs or roles changed since this analysis. Your decisions are kept.'}
      </span>
    </span>
  );
}

export function AnalysisBar(): ReactNode {
  const state = useRecording();
  const { recording, review, analyses } = state;
  const modality = useReview((store) => store.modality);
  const view = useReview((store) => store.view);
  const previewing = useReview(isPreviewing);
  const catalogue = useApp((app) => app.catalogue);
  const isBehind =
    previewing || (view?.analysis.followsEdit === true && !view.analysis.complete && !view.analysis.stale);
  const isFollowed = useApp((app) => isCatchingUp(app.jobs, state)) && isBehind && modality === 'camera';
  const modalities = modalitiesOf(recording, review.roles);
  const own = analyses.filter(({ parameters }) => parameters.modality === modality);
  /** The newest goes on following the ROIs. Any other is shown as it is. */
  function pick(id: string): Promise<void> {
    const isNewest = id === own[0].id && standingOf(state, { [modality]: id }, modality)?.id === id;
    return showAnalysis(modality, isNewest && !review.signature ? null : id, id);
  }
  return (
    <section className="row analysis-bar" aria-label="Analysis">
      {modalities.length > 1 && (
        <Segmented
          label="Signal"
          value={modality}
          onChange={(wanted) => showAnalysis(wanted, null)}
          options={modalities.map((value) => ({
            value,
            label: MODALITY_NAMES[value],
            icon: value === 'ecg' ? Activity : Video,
          }))}
        />
      )}
      {view && (
        <Select
          aria-label="Analysis on screen"
          value={view.analysis.id}
          options={own.map((analysis) => ({ value: analysis.id, label: analysisName(catalogue, state, analysis) }))}
          onChange={pick}
        />
      )}
      {previewing && !isFollowed && (
        <CommandButton name="analyse" variant="primary" {...(!view && { icon: Play })}>
          {view ? 'Analyse again' : 'Analyse'}
        </CommandButton>
      )}
      <CommandButton name="method">Method</CommandButton>
      <CommandButton name="compare" variant="quiet">
        Compare
      </CommandButton>
      <span className="grow" />
      {view && (view.analysis.stale || isFollowed) ? (
        <Staleness isFollowed={isFollowed} />
      ) : (
        view && view.windows.length > 0 && <Headline view={view} />
      )}
      <CommandButton name="summary" variant="quiet">
        Summary
      </CommandButton>
      <CommandButton name="variability" variant="quiet">
        Variability
      </CommandButton>
    </section>
  );
}
