import { create } from 'zustand';

export type Tool = 'select' | 'rectangle' | 'ellipse' | 'polygon' | 'exclusion';

interface RoiTools {
  tool: Tool;
  selectedId: string | null;
  /** The selected polygon's corner that the keys move. */
  corner: number | null;
  suggesting: boolean;
}

export const useRoiTools = create<RoiTools>(() => ({
  tool: 'select',
  selectedId: null,
  corner: null,
  suggesting: false,
}));

export function chooseTool(tool: Tool): void {
  useRoiTools.setState({ tool });
  document.getElementById('frame')?.focus();
}

export function selectRoi(selectedId: string | null): void {
  useRoiTools.setState({ tool: 'select', selectedId, corner: null });
}
