import { CircleHelp, CircleSlash, Signal, SignalHigh, SignalMedium, Waves } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { PulseGrade, Roi } from '../../../../shared/contract/roi.ts';
import { useReview } from '../../../state/review/store.ts';
import { type Graded, gradeRois, useQuality } from '../../../state/rois/quality.ts';
import type { Status } from '../../../ui/words.ts';
import { StatusBadge } from '../../common/StatusBadge.tsx';

const GRADES: Record<PulseGrade, Status> = {
  strong: { label: 'Strong pulse', tone: 'good', icon: Signal },
  usable: { label: 'Usable pulse', tone: 'good', icon: SignalHigh },
  faint: { label: 'Faint pulse', tone: 'warn', icon: SignalMedium },
  unproven: { label: 'Unproven', tone: 'warn', icon: CircleHelp },
  disturbed: { label: 'Disturbed', tone: 'warn', icon: Waves },
  none: { label: 'None seen', tone: 'neutral', icon: CircleSlash },
  'not-skin': { label: 'No skin tone', tone: 'neutral', icon: CircleSlash },
  'no-data': { label: 'No data', tone: 'neutral', icon: CircleSlash },
};

/** The window itself comes first, and a held arrow key grades none of those that it passes. */
const REST_MS = 250;

/** Keeps the grades on these ROIs. A new detail may mean that their exact pixels have been read. */
export function useGrading(rois: Roi[], isMoving: boolean): void {
  const detail = useReview((store) => (store.loading ? null : store.detail));
  useEffect(() => {
    if (!isMoving && !detail) return;
    const timer = setTimeout(() => gradeRois(rois), isMoving ? 0 : REST_MS);
    return () => clearTimeout(timer);
  }, [rois, isMoving, detail]);
  useEffect(() => () => gradeRois([]), []);
}

const textOf = (quality: Graded | undefined): string | undefined =>
  quality && `${quality.text}${quality.approximate ? ' (Approximate.)' : ''}`;

export function QualityBadge({ roi }: { roi: Roi }): ReactNode {
  const quality = useQuality(roi.id);
  return (
    <output className="roi-quality" aria-label={`Pulse in ${roi.name}`} aria-live="off" title={textOf(quality)}>
      {quality && <StatusBadge status={GRADES[quality.grade]} />}
    </output>
  );
}

export function QualityText({ roi }: { roi: Roi }): ReactNode {
  return <p className="roi-reason muted small">{textOf(useQuality(roi.id))}</p>;
}

/** Over the picture, for the ROI in hand. */
export function QualityCaption({ roi }: { roi: Roi }): ReactNode {
  const quality = useQuality(roi.id);
  if (!quality) return null;
  return (
    <p className="stage-caption row small" role="status" aria-label="Pulse in the ROI">
      <span className="pulse-meter" style={{ backgroundSize: `${100 * quality.strength}% 100%` }} />
      {GRADES[quality.grade].label}
      {quality.approximate && <span className="muted">approximate</span>}
    </p>
  );
}
