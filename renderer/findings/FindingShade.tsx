import type { ReactNode } from 'react';
import { overlaps } from '../../shared/beats/spans.ts';
import type { Span } from '../../shared/contract/time.ts';
import { placeOver } from '../plots/draw.ts';
import { useReview } from '../review/store.ts';
import { toneOf } from './FindingBadge.tsx';
import { currentFinding } from './select.ts';

/** The current finding's stretch, over the window's traces. */
export function FindingShade({ span }: { span: Span }): ReactNode {
  const finding = useReview(currentFinding);
  if (!finding || !overlaps(finding, span)) return null;
  return <div className={`stretch finding-shade tone-${toneOf(finding)}`} style={placeOver(span, finding)} />;
}
