import { Check, type LucideIcon, Pencil, Plus, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FindingStatus, ReviewedFinding } from '../../../shared/contract/review.ts';
import { isGrave, isStanding, isUndecided, statusText } from '../../../shared/review/finding-words.ts';
import { Badge } from '../../ui/controls/Notice.tsx';

const ICONS: Record<FindingStatus, LucideIcon> = {
  open: TriangleAlert,
  lost: TriangleAlert,
  confirmed: Check,
  relabelled: Pencil,
  added: Plus,
  dismissed: X,
};

export function toneOf(finding: ReviewedFinding): 'bad' | 'warn' | 'neutral' {
  if (!isStanding(finding)) return 'neutral';
  return isGrave(finding) ? 'bad' : 'warn';
}

export function FindingBadge({ finding }: { finding: ReviewedFinding }): ReactNode {
  const text = statusText(finding);
  return (
    <Badge
      tone={isUndecided(finding) ? 'warn' : isStanding(finding) ? 'accent' : 'neutral'}
      icon={ICONS[finding.status]}
    >
      {text[0].toUpperCase() + text.slice(1)}
    </Badge>
  );
}
