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

const stays = (tone: Tone): boolean => tone === 'bad' || tone === 'warn';

/** Warnings and failures stay until they are dismissed. Any other message takes the place of the last. */
export function toast(text: string, tone: Tone = 'neutral'): void {
  dismissToast(text);
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => stays(tone) || stays(other.tone)), { text, tone }].slice(-MOST_SHOWN),
  }));
  if (!stays(tone)) setTimeout(() => dismissToast(text), SHOWN_MS);
}

export function toastProblem({ file, cause, remedy }: Problem): void {
  toast(`${file ? `${baseName(file)}: ` : ''}${cause} ${remedy}`, 'bad');
}
