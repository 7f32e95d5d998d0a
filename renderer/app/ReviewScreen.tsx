import { type ReactNode, useEffect } from 'react';
import { AnalysisBar } from '../features/analysis/AnalysisBar.tsx';
import { FindingBar } from '../features/findings/FindingBar.tsx';
import { Notices } from '../features/notices/Notices.tsx';
import { QueueList } from '../features/queue/QueueList.tsx';
import { Sheet } from '../features/queue/Sheet.tsx';
import { ComponentBrowser } from '../features/separation/ComponentBrowser.tsx';
import { Timeline } from '../features/timeline/Timeline.tsx';
import { Verdict } from '../features/verdict/Verdict.tsx';
import { RoiList } from '../features/video/rois/RoiList.tsx';
import { VideoPanel } from '../features/video/VideoPanel.tsx';
import { Viewer } from '../features/viewer/Viewer.tsx';
import { runClock } from '../state/playback.ts';
import { sheetOf } from '../state/queue/select.ts';
import { recordingOf, useReview } from '../state/review/store.ts';
import { useRoiTools } from '../state/rois/store.ts';
import { useViewer } from '../state/viewer/store.ts';
import './review.css';

export function ReviewScreen(): ReactNode {
  const recordingId = useReview((store) => recordingOf(store).recording.id);
  const sheet = useReview(sheetOf);
  const enlarged = useViewer((viewer) => viewer.enlarged) && !sheet;
  const video = useReview((store) => (enlarged ? null : recordingOf(store).recording.video));
  const modality = useReview((store) => store.modality);
  const isLarge = useRoiTools((tools) => tools.isLarge) && video !== null && modality === 'camera' && !sheet;
  const view = useReview((store) => store.view);
  const playing = useReview((store) => store.playing);
  useEffect(() => (playing ? runClock() : undefined), [playing]);
  return (
    <div key={recordingId} className={`review ${enlarged ? 'enlarged' : ''}`}>
      {!enlarged && <AnalysisBar />}
      <Notices />
      <div className={`review-panels ${video ? `with-video for-${modality}` : ''} ${isLarge ? 'large-picture' : ''}`}>
        {video && <VideoPanel video={video} isLarge={isLarge} />}
        {sheet ? (
          <Sheet episode={sheet} />
        ) : (
          <section className={`panel ${isLarge ? 'beside-picture' : ''}`} aria-label="Current window">
            <Verdict />
            {isLarge ? <RoiList /> : <Viewer />}
          </section>
        )}
        {!enlarged && !isLarge && (
          <div className="review-side">
            {view && <QueueList />}
            {!sheet && <ComponentBrowser />}
          </div>
        )}
      </div>
      {view && <FindingBar view={view} />}
      {!enlarged && !isLarge && <Timeline />}
    </div>
  );
}
