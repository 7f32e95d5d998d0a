import { type ReactNode, useEffect, useRef } from 'react';
import type { Problem } from '../../../shared/errors.ts';
import { Pending } from '../../ui/controls/Notice.tsx';

/** Finer than the screen, so that small print stays sharp. */
const OVERSAMPLING = 1.5;

function PdfPreview({ pdf }: { pdf: Uint8Array }): ReactNode {
  const pages = useRef<HTMLElement>(null);
  useEffect(() => {
    const holder = pages.current as HTMLElement;
    let wanted = true;
    void import('./pdf-pages.ts').then(async ({ renderPages }) => {
      for await (const page of renderPages(pdf, holder.clientWidth * Math.max(OVERSAMPLING, devicePixelRatio))) {
        if (!wanted) break;
        holder.append(page);
      }
    });
    return () => {
      wanted = false;
      holder.replaceChildren();
    };
  }, [pdf]);
  // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
  return <section ref={pages} className="pdf-pages" aria-label="Report preview" tabIndex={0} />;
}

export function ReportPreview({ pdf, problem }: { pdf?: Uint8Array; problem: Problem | null }): ReactNode {
  return (
    <div className="export-preview">
      {pdf ? <PdfPreview pdf={pdf} /> : <Pending problem={problem}>Laying out the report…</Pending>}
    </div>
  );
}
