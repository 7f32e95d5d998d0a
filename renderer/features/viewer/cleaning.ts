import { useMemo } from 'react';
import type { Trace } from '../../../shared/contract/time.ts';
import { useQuery } from '../../service/query.ts';
import type { ReviewStore } from '../../state/review/store.ts';
import { isPreviewing, viewedComponent } from '../../state/review/windows.ts';
import { peakToPeak } from '../../ui/plots/draw.ts';

/** The current window's inputs, rebuilt from the component on screen. */
export interface Cleaning {
  /** One for each input. */
  traces: Trace[];
  magnification: number;
  text: string;
}

/** One component can be a tiny part of a noisy lead. All leads share the factor, so their sizes stay comparable. */
function magnificationOf(inputs: Trace[], cleaned: Trace[]): number {
  const factors = cleaned
    .map((trace, i) => peakToPeak(inputs[i]) / peakToPeak(trace))
    .filter((factor) => factor > 0 && Number.isFinite(factor));
  return factors.length > 0 ? Math.max(1, Math.floor(Math.min(...factors))) : 1;
}

export function useCleaning(store: ReviewStore, wanted: boolean): Cleaning | null {
  const { view, detail, loading, windowIndex } = store;
  const previewing = isPreviewing(store);
  const component = viewedComponent(store);
  const { value, problem } = useQuery(
    'backProject',
    wanted && view && component && !previewing && !loading
      ? { analysisId: view.analysis.id, window: windowIndex, components: [component.id] }
      : null,
  );
  const magnification = useMemo(() => (detail && value ? magnificationOf(detail.inputs, value) : 1), [detail, value]);
  if (!wanted) return null;
  const result = (text: string): Cleaning => ({ traces: value ?? [], magnification, text });
  if (previewing) return result('Analyse first to see the inputs cleaned');
  if (!component && !loading) return result('This window has no component');
  if (!value) return result(problem?.cause ?? 'Rebuilding…');
  if (value.length === 0) return result('This component has no mixing model to rebuild the inputs from');
  return result(`In colour: rebuilt from this component${magnification > 1 ? `, magnified ×${magnification}` : ''}`);
}
