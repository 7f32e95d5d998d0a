import type { Roi } from '../../../shared/contract/roi.ts';
import { type ReviewStore, recordingOf } from '../../state/review/store.ts';
import { isPreviewing, viewedComponent } from '../../state/review/windows.ts';

/** The ROI whose inputs stand for all, and their positions among the window's. */
export interface LeadingInputs {
  roi: Roi;
  positions: number[];
}

/** The selected ROI, else the one behind the component on screen. Null unless the inputs are several ROIs' colours. */
export function leadingInputs(store: ReviewStore, selectedId: string | null): LeadingInputs | null {
  const { recording, review } = recordingOf(store);
  const { rois } = store.view && !isPreviewing(store) ? store.view.analysis : review;
  const drawn = rois.filter(({ role }) => role !== 'exclusion');
  const [colours, inputs] = [recording.video?.colours ?? [], store.detail?.inputs ?? []];
  const isByRoi =
    inputs.length === drawn.length * colours.length &&
    inputs.every(({ name }, i) => name.endsWith(` ${colours[i % colours.length]}`));
  if (drawn.length < 2 || colours.length < 2 || !isByRoi) return null;
  const label = viewedComponent(store)?.label;
  const roi =
    drawn.find(({ id }) => id === selectedId) ?? drawn.find(({ name }) => label?.startsWith(`${name},`)) ?? drawn[0];
  return { roi, positions: colours.map((_, c) => drawn.indexOf(roi) * colours.length + c) };
}
