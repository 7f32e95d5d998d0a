import { Download } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { Figure } from '../../../shared/contract/plot.ts';
import { layOut } from '../../../shared/figure/layout.ts';
import { svgOf } from '../../../shared/figure/svg.ts';
import { saveFigure } from '../../state/studies.ts';
import { Button } from '../../ui/controls/Button.tsx';

const SCREEN_INKS = { text: 'var(--text)', muted: 'var(--muted)', rule: 'var(--line)' };
const PIXELS_PER_POINT = 1.55;

/** `number` counts the study's figures from 1. */
export function StudyFigure({ figure, number }: { figure: Figure; number: number }): ReactNode {
  const { width, svg } = useMemo(() => {
    const [drawing] = layOut(figure);
    return { width: PIXELS_PER_POINT * drawing.width, svg: { __html: svgOf(drawing, SCREEN_INKS) } };
  }, [figure]);
  return (
    <figure className="study-figure" style={{ width }} aria-label={figure.title}>
      {/* svgOf escapes every text and attribute. */}
      <div dangerouslySetInnerHTML={svg} />
      <Button variant="quiet" icon={Download} onClick={() => saveFigure(figure, number)}>
        Save as SVG
      </Button>
    </figure>
  );
}
