import type { Roi, RoiRole, Shape } from '../../../shared/contract/roi.ts';
import { call } from '../../service/call.ts';
import { baseName } from '../../ui/format.ts';
import { choosePaths, chooseSavePath } from '../files.ts';
import { follow } from '../review/follow.ts';
import { recordingOf, useReview } from '../review/store.ts';
import { change, edit } from '../review/sync.ts';
import { toast } from '../toast.ts';
import { selectRoi, useRoiTools } from './store.ts';

export const ROLE_NAMES: Record<RoiRole, string> = {
  face: 'Face',
  forehead: 'Forehead',
  cheek: 'Cheek',
  'forehead-patch': 'Forehead patch',
  skin: 'Skin',
  exclusion: 'Exclusion',
};

export function putRoi(roi: Roi): Promise<void> {
  return edit({ kind: 'put-rois', rois: [roi] });
}

export function deleteRoi(id: string): Promise<void> {
  return edit({ kind: 'delete-roi', id });
}

/** The first ROI is taken for the face, and later ones for other skin. */
export function newRoi(shape: Shape, exclusion: boolean): Roi {
  const { rois } = recordingOf().review;
  const role = exclusion ? 'exclusion' : rois.some((roi) => roi.role === 'face') ? 'skin' : 'face';
  let name = ROLE_NAMES[role];
  for (let number = 2; rois.some((roi) => roi.name === name); number++) name = `${ROLE_NAMES[role]} ${number}`;
  return {
    id: crypto.randomUUID(),
    name,
    role,
    hidden: false,
    keyframes: [{ timeS: 0, shape, tracked: false }],
    lost: [],
  };
}

export async function suggestRois(kind: 'landmarks' | 'skin'): Promise<void> {
  const { recording, review } = recordingOf();
  useRoiTools.setState({ suggesting: true });
  try {
    const { message, rois } = await call('suggestRois', {
      recordingId: recording.id,
      timeS: useReview.getState().cursorS,
      kind,
    });
    if (recordingOf().recording.id !== recording.id) return;
    // A suggestion is added to what is there: one with the same id must not replace a ROI that was adjusted by hand.
    const added = rois.map((roi) =>
      review.rois.some(({ id }) => id === roi.id) ? { ...roi, id: crypto.randomUUID() } : roi,
    );
    if (added.length > 0) await edit({ kind: 'put-rois', rois: added });
    selectRoi(null);
    toast(message, added.length > 0 ? 'good' : 'warn');
  } finally {
    useRoiTools.setState({ suggesting: false });
  }
}

export function trackRois(rois: Roi[]): Promise<void> {
  return change((recordingId) =>
    call('trackRois', {
      recordingId,
      roiIds: rois.map(({ id }) => id),
      fromS: useReview.getState().cursorS,
      follow: follow(),
    }),
  );
}

export async function importRois(): Promise<void> {
  const [path] = await choosePaths('Import ROIs', 'file');
  if (path) await change((recordingId) => call('importRois', { recordingId, path, follow: follow() }));
}

export async function exportRois(): Promise<void> {
  const path = await chooseSavePath('Export ROIs', 'rois.json');
  if (!path) return;
  await call('exportRois', { recordingId: recordingOf().recording.id, path });
  toast(`Saved ${baseName(path)}.`, 'good');
}
