import type { ReactNode } from 'react';
import { useReview } from '../../state/review/store.ts';
import { viewedComponent } from '../../state/review/windows.ts';
import { ComponentFacts } from './ComponentFacts.tsx';
import { ComponentList } from './ComponentList.tsx';
import './separation.css';

export function ComponentBrowser(): ReactNode {
  const detail = useReview((store) => store.detail);
  const loading = useReview((store) => store.loading);
  const viewed = useReview(viewedComponent);
  return (
    <section className="panel" aria-label="Components">
      <div className="panel-bar">
        <h2 className="grow">
          Components <span className="muted">{detail?.components.length}</span>
        </h2>
        <span className="muted small">best first</span>
        <kbd>↑</kbd>
        <kbd>↓</kbd>
      </div>
      {detail && (
        <div className={`components ${loading ? 'outdated' : ''}`}>
          {detail.why !== detail.estimate.reason && (
            <p className="why muted small" title={detail.why}>
              {detail.why}
            </p>
          )}
          {viewed ? (
            <>
              <ComponentList detail={detail} viewed={viewed} />
              <ComponentFacts detail={detail} component={viewed} />
            </>
          ) : (
            <p className="placeholder">Nothing could be separated from this window.</p>
          )}
        </div>
      )}
    </section>
  );
}
