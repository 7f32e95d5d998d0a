import { useSyncExternalStore } from 'react';
import type { Settings } from '../../../shared/contract/api.ts';

const COLOURS = [
  'panel',
  'line',
  'edge',
  'text',
  'muted',
  'accent',
  'good',
  'warn',
  'bad',
  'trace',
  'reference',
  'grid',
  'fine-grid',
] as const;

/** The theme's colours, for canvases and plots, which cannot read CSS variables. */
export type Palette = Record<(typeof COLOURS)[number], string>;

export const FONT_FAMILY = '"Inter Variable", system-ui, sans-serif';

const prefersLight = matchMedia('(prefers-color-scheme: light)');

function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()])) as Palette;
}

let palette = readPalette();
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function usePalette(): Palette {
  return useSyncExternalStore(subscribe, () => palette);
}

export function applyTheme(theme: Settings['theme']): void {
  document.documentElement.dataset.theme = theme === 'system' ? (prefersLight.matches ? 'light' : 'dark') : theme;
  prefersLight.onchange = () => applyTheme(theme);
  palette = readPalette();
  for (const listener of listeners) listener();
}
