import { create } from 'zustand';
import type { Problem } from '../../shared/errors.ts';
import type { Tone } from '../ui/controls/Notice.tsx';
import { baseName } from '../ui/format.ts';

const SHOWN_MS = 6000;
const MOST_SHOWN = 4;

export const useToasts = create<{ toasts: { text: string; tone: Tone }[] }>(() => ({ toasts: [] }));

export function dismissToast(text: string): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other.text !== text) }));
}

/** Warnings and failures stay until they are dismissed. */
export function toast(text: string, tone: Tone = 'neutral'): void {
  dismissToast(text);
  useToasts.setState(({ toasts }) => ({ toasts: [...toasts, { text, tone }].slice(-MOST_SHOWN) }));
  if (tone !== 'bad' && tone !== 'warn') setTimeout(() => dismissToast(text), SHOWN_MS);
}

export function toastProblem({ file, cause, remedy }: Problem): void {
  toast(`${file ? `${baseName(file)}: ` : ''}${cause} ${remedy}`, 'bad');
}
