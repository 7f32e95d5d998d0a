// A method's parameters, as a new analysis and a study both ask for them.
import type { ReactNode } from 'react';
import { parametersSchema } from '../../../shared/contract/analysis.ts';
import { NumberField, SelectField } from '../../ui/controls/Field.tsx';

export const NUMBERS = {
  windowS: { label: 'Window (s)', min: 2, max: 300, required: true },
  stepS: { label: 'Step (s)', min: 0.1, max: 3600, required: true },
  seed: { label: 'Seed', min: 0, step: 1, required: true },
  lags: { label: 'Delayed copies', min: 0, max: 100, step: 1, placeholder: 'As published' },
  fitShare: { label: 'Share of samples fitted', min: 0.01, max: 1, placeholder: 'As published' },
};

export const LIMITS = {
  pauseS: { label: 'Pause from (s)', min: 1, max: 30 },
  slowBpm: { label: 'Slow under (bpm)', min: 20, max: 200 },
  fastBpm: { label: 'Fast over (bpm)', min: 60, max: 300 },
};

export const CHOICES = { contrast: 'Contrast', approach: 'Approach', markovBand: 'Markov band' };

export function keysOf<Table extends object>(table: Table): (keyof Table)[] {
  return Object.keys(table) as (keyof Table)[];
}

interface ChoiceProps {
  name: keyof typeof CHOICES;
  value: string | undefined;
  onChange(value: string | undefined): void;
}

export function ParameterChoice({ name, value, onChange }: ChoiceProps): ReactNode {
  return (
    <SelectField<string>
      label={CHOICES[name]}
      value={value ?? ''}
      options={[
        { value: '', label: 'As published' },
        ...parametersSchema.shape[name].unwrap().options.map((option) => ({ value: option, label: option })),
      ]}
      onChange={(option) => onChange(option || undefined)}
    />
  );
}

type Weights = (number | undefined)[];

export function WeightFields({ weights, onChange }: { weights: Weights; onChange(weights: Weights): void }): ReactNode {
  return ['Red', 'Green', 'Blue'].map((colour, i) => (
    <NumberField
      key={colour}
      label={`${colour} weight`}
      required
      value={weights[i]}
      onChange={(weight) => onChange(weights.with(i, weight))}
    />
  ));
}
