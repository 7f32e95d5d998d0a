import type { ReactNode } from 'react';
import { overlaps } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { currentFinding } from '../../state/findings/select.ts';
import { useReview } from '../../state/review/store.ts';
import { placeOver } from '../../ui/plots/draw.ts';
import { toneOf } from '../common/FindingBadge.tsx';

/** The current finding's stretch, over the window's traces. */
export function FindingShade({ span }: { span: Span }): ReactNode {
  const finding = useReview(currentFinding);
  if (!finding || !overlaps(finding, span)) return null;
  return <div className={`stretch finding-shade tone-${toneOf(finding)}`} style={placeOver(span, finding)} />;
}
