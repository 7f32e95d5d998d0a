import { create } from 'zustand';

export type Tool = 'select' | 'rectangle' | 'ellipse' | 'polygon' | 'exclusion';

interface RoiTools {
  tool: Tool;
  selectedId: string | null;
  /** The arrow keys move the selected ROI, or else the picture. Otherwise they go through the windows. */
  hasArrows: boolean;
  /** The selected polygon's corner that the keys move. */
  corner: number | null;
  suggesting: boolean;
  /** The picture has the room of the signals and the timeline. */
  isLarge: boolean;
}

export const NOTHING_IN_HAND = { tool: 'select', selectedId: null, hasArrows: false, corner: null } as const;

export const useRoiTools = create<RoiTools>(() => ({ ...NOTHING_IN_HAND, suggesting: false, isLarge: false }));

const focusPicture = (): void => document.getElementById('frame')?.focus();

export function releaseArrows(): void {
  useRoiTools.setState({ hasArrows: false, corner: null });
}

export function takeArrows(): void {
  useRoiTools.setState({ tool: 'select', hasArrows: true });
  focusPicture();
}

export function chooseTool(tool: Tool): void {
  releaseArrows();
  useRoiTools.setState({ tool });
  focusPicture();
}

export function selectRoi(selectedId: string | null): void {
  useRoiTools.setState({ ...NOTHING_IN_HAND, selectedId });
}

export function toggleLarge(): void {
  useRoiTools.setState(({ isLarge }) => ({ isLarge: !isLarge }));
  focusPicture();
}
