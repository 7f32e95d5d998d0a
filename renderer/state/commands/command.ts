import type { LucideIcon } from 'lucide-react';
import { type DialogName, openDialog } from '../app.ts';
import { isLocked, type ReviewStore } from '../review/store.ts';

export const GROUPS = [
  'Move',
  'Decide',
  'Findings',
  'Signals',
  'Beats',
  'Timeline',
  'Video and ROIs',
  'Recording',
  'Anywhere',
] as const;

export interface Command {
  group: (typeof GROUPS)[number];
  label: string;
  /** As `keyName` spells it. Ctrl stands for ⌘ on a Mac. */
  key?: string;
  icon?: LucideIcon;
  /** Commands outside the group `Anywhere` also need the review screen. */
  enabled?(store: ReviewStore): boolean;
  /** In place of `enabled` for the key, which can be pressed before the store has heard of the last edit. */
  keyEnabled?(store: ReviewStore): boolean;
  run(): unknown;
}

export const dialog = (name: DialogName) => (): void => openDialog(name);
export const unlocked = (store: ReviewStore): boolean => !isLocked(store);
export const analysed = (store: ReviewStore): boolean => store.view !== null;
