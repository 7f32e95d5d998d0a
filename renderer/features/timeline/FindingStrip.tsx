import type { ReactNode } from 'react';
import { overlaps } from '../../../shared/beats/spans.ts';
import type { ReviewedFinding } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { FINDING_NAMES, isStanding, isUndecided } from '../../../shared/review/finding-words.ts';
import { rankedFindings } from '../../state/findings/select.ts';
import { useReview } from '../../state/review/store.ts';
import { counted } from '../../ui/format.ts';
import { Canvas, type Surface } from '../../ui/plots/Canvas.tsx';
import { shareOf } from '../../ui/plots/draw.ts';
import { toneOf } from '../common/FindingBadge.tsx';

const LEAST_PX = 4;
const MILD_ALPHA = 0.35;

/** The gravest finding within `reachS` of a time. */
export function findingAt(timeS: number, reachS: number): ReviewedFinding | undefined {
  const near = rankedFindings(useReview.getState()).filter((finding) =>
    overlaps(finding, { start: timeS - reachS, end: timeS + reachS }),
  );
  return near.find(isStanding) ?? near.at(0);
}

/** Undecided findings are filled, decided ones outlined and dismissed ones a grey line. The gravest lie on top. */
export function FindingStrip({ span }: { span: Span }): ReactNode {
  const findings = useReview(rankedFindings);
  const lookedFor = useReview((store) => store.view?.findingSearch.lookedFor ?? true);
  function draw({ context, width, height, palette }: Surface): void {
    context.textBaseline = 'middle';
    context.fillStyle = palette.muted;
    if (!lookedFor) context.fillText('Not looked for', 4, height / 2);
    for (const finding of findings.filter((one) => overlaps(one, span)).reverse()) {
      const left = width * Math.max(0, shareOf(span, finding.start));
      const widthPx = Math.max(LEAST_PX, width * Math.min(1, shareOf(span, finding.end)) - left);
      const tone = toneOf(finding);
      if (tone === 'neutral') {
        context.fillStyle = palette.muted;
        context.fillRect(left, height - 2, widthPx, 1);
        continue;
      }
      const isFilled = isUndecided(finding);
      context.fillStyle = palette.panel;
      context.fillRect(left, 1, widthPx, height - 3);
      context.fillStyle = context.strokeStyle = palette[tone];
      // An hour of an irregular rhythm must not outshine a short pause.
      context.globalAlpha = tone === 'bad' ? 1 : MILD_ALPHA;
      if (isFilled) context.fillRect(left, 1, widthPx, height - 3);
      context.strokeRect(left + 0.5, 1.5, widthPx - 1, height - 4);
      context.globalAlpha = 1;
      const name = FINDING_NAMES[finding.kind];
      context.fillStyle = isFilled && tone === 'bad' ? palette.panel : palette.text;
      if (context.measureText(name).width + 8 < widthPx) context.fillText(name, left + 4, height / 2);
    }
  }
  const label = lookedFor ? `${counted(findings.length, 'finding')} over time` : 'Findings were not looked for';
  return <Canvas label={label} draw={draw} />;
}
