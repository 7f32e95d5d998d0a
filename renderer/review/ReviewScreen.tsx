import { type ReactNode, useEffect } from 'react';
import { AnalysisBar } from '../analysis/AnalysisBar.tsx';
import { ComponentBrowser } from '../components/ComponentBrowser.tsx';
import { FindingBar } from '../findings/FindingBar.tsx';
import { Timeline } from '../timeline/Timeline.tsx';
import { Traces } from '../traces/Traces.tsx';
import { VideoPanel } from '../video/VideoPanel.tsx';
import { Notices } from './Notices.tsx';
import { runClock } from './navigation.ts';
import { recordingOf, useReview } from './store.ts';
import { Verdict } from './Verdict.tsx';
import './review.css';

export function ReviewScreen(): ReactNode {
  const recordingId = useReview((store) => recordingOf(store).recording.id);
  const video = useReview((store) => recordingOf(store).recording.video);
  const modality = useReview((store) => store.modality);
  const view = useReview((store) => store.view);
  const playing = useReview((store) => store.playing);
  useEffect(() => (playing ? runClock() : undefined), [playing]);
  return (
    <div key={recordingId} className="review">
      <AnalysisBar />
      <Notices />
      <div className={`review-panels ${video ? `with-video for-${modality}` : ''}`}>
        {video && <VideoPanel video={video} />}
        <section className="panel" aria-label="Current window">
          <Verdict />
          <Traces />
        </section>
        <ComponentBrowser />
      </div>
      {view && <FindingBar view={view} />}
      <Timeline />
    </div>
  );
}
