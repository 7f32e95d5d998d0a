import { titleName } from '../../shared/review/title.ts';
import { useApp } from '../state/app.ts';
import { useReview } from '../state/review/store.ts';

function showTitle(): void {
  const { state } = useReview.getState();
  const name = useApp.getState().screen === 'review' && state && titleName(state.review.details, state.studyCode);
  const title = name ? `${name} – Pulsesift` : 'Pulsesift';
  if (document.title !== title) document.title = title;
}

/** Electron's title bar shows the page's title too. */
export function followTitle(): void {
  useApp.subscribe(showTitle);
  useReview.subscribe((now, before) => now.state === before.state || showTitle());
}
