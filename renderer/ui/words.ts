import { Check, CircleCheck, CircleDashed, CircleSlash, type LucideIcon, Pencil, TriangleAlert, X } from 'lucide-react';
import type { Catalogue, Confidence, Modality, Parameters } from '../../shared/contract/analysis.ts';
import type { Attention, Decision } from '../../shared/contract/review.ts';
import type { Tone } from './controls/Notice.tsx';

export const MODALITY_NAMES: Record<Modality, string> = { camera: 'Camera', ecg: 'ECG' };

export const DECLARED_NAME =
  "The reviewer's name is declared, not authenticated: anyone at this computer can enter any name.";

export interface Status {
  label: string;
  tone: Tone;
  icon: LucideIcon;
}

export const CONFIDENCES: Record<Confidence, Status> = {
  good: { label: 'Good quality', tone: 'good', icon: CircleCheck },
  doubtful: { label: 'Doubtful', tone: 'warn', icon: TriangleAlert },
  withheld: { label: 'Withheld', tone: 'bad', icon: CircleSlash },
  unchecked: { label: 'Not quality-checked', tone: 'neutral', icon: CircleDashed },
};

/** In place of "Withheld", while that may still change. */
export const NO_RATE_YET: Status = { label: 'No rate yet', tone: 'neutral', icon: CircleDashed };

export const VERDICTS: Record<Decision['verdict'], Status> = {
  accepted: { label: 'Accepted', tone: 'accent', icon: Check },
  overruled: { label: 'Overruled', tone: 'accent', icon: Pencil },
  rejected: { label: 'Rejected', tone: 'bad', icon: X },
};

export const ATTENTIONS: Record<Attention, string> = {
  withheld: 'Withheld',
  doubtful: 'Doubtful',
  'selectors-disagree': 'Selectors disagree',
  'modalities-disagree': 'Camera and ECG disagree',
  'earlier-decision': 'Decided on another analysis',
};

export function entryLabel(entries: Catalogue['methods'], name: string): string {
  return entries.find((entry) => entry.name === name)?.label ?? name;
}

/** The method, and the input set and selector where they are not automatic. */
export function methodText(catalogue: Catalogue, { method, inputSet, selector }: Parameters): string {
  return [
    entryLabel(catalogue.methods, method),
    inputSet !== 'auto' && entryLabel(catalogue.inputSets, inputSet),
    selector !== 'auto' && entryLabel(catalogue.selectors, selector),
  ]
    .filter(Boolean)
    .join(' · ');
}
