import { type ReactNode, useState } from 'react';
import { DEFAULT_LIMITS } from '../../../shared/beats/findings.ts';
import {
  type Catalogue,
  type MethodEntry,
  type Parameters,
  parametersSchema,
} from '../../../shared/contract/analysis.ts';
import { analyse } from '../../state/analysis.ts';
import { closeDialog, updateSettings, useApp } from '../../state/app.ts';
import { useReview } from '../../state/review/store.ts';
import { parametersOf } from '../../state/review/windows.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { NumberField, SelectField, TextField } from '../../ui/controls/Field.tsx';
import { Notice } from '../../ui/controls/Notice.tsx';
import { MODALITY_NAMES } from '../../ui/words.ts';
import { CHOICES, keysOf, LIMITS, NUMBERS, ParameterChoice, WeightFields } from '../common/ParameterFields.tsx';
import { TimeField } from '../common/TimeField.tsx';

const TABLES: [key: 'method' | 'inputSet' | 'selector', table: keyof Catalogue, label: string][] = [
  ['method', 'methods', 'Method'],
  ['inputSet', 'inputSets', 'Input set'],
  ['selector', 'selectors', 'Selector'],
];

/** Every method reads these. */
const COMMON: (keyof Parameters)[] = [
  'modality',
  'method',
  'inputSet',
  'selector',
  'windowS',
  'stepS',
  'fromS',
  'toS',
  'seed',
];

/** Marks saved weights in the list of methods. No method's name has a colon. */
const SAVED = 'saved:';

export function AnalysisDialog(): ReactNode {
  const catalogue = useApp((app) => app.catalogue);
  const savedWeights = useApp((app) => app.settings?.savedWeights) ?? {};
  const [draft, setDraft] = useState<Parameters>(parametersOf(useReview.getState()));
  const [weights, setWeights] = useState<(number | undefined)[]>(draft.weights ?? [0, 1, 0]);
  const [weightsName, setWeightsName] = useState('');
  const set = (changes: Partial<Parameters>): void => setDraft({ ...draft, ...changes });
  const offered = (table: keyof Catalogue): MethodEntry[] =>
    catalogue[table].filter(({ modalities }) => modalities.includes(draft.modality));
  const chosen = TABLES.map(([key, table]) => offered(table).find(({ name }) => name === draft[key]));
  const isNamed = TABLES.some(([key]) => draft[key] !== 'auto');
  const read = new Set([
    ...COMMON,
    ...(isNamed ? [] : keysOf(LIMITS)),
    ...chosen.flatMap((entry) => entry?.parameters ?? []),
  ]);
  const saved =
    draft.modality === 'camera'
      ? Object.keys(savedWeights).map((name) => ({ value: SAVED + name, label: `Saved weights: ${name}` }))
      : [];

  function choose(key: (typeof TABLES)[number][0], value: string): void {
    set({ [key]: value.startsWith(SAVED) ? 'custom' : value });
    if (value.startsWith(SAVED)) setWeights(savedWeights[value.slice(SAVED.length)]);
  }

  async function run(): Promise<void> {
    const parameters = parametersSchema.parse(
      Object.fromEntries(Object.entries({ ...draft, weights }).filter(([key]) => read.has(key as keyof Parameters))),
    );
    await analyse(parameters);
    if (parameters.weights && weightsName)
      await updateSettings({ savedWeights: { ...savedWeights, [weightsName]: parameters.weights } });
    closeDialog();
  }

  return (
    <Dialog
      title={`New analysis: ${MODALITY_NAMES[draft.modality]}`}
      size="medium"
      onClose={closeDialog}
      footer={<span className="muted">Earlier analyses and their decisions are kept.</span>}
      action={{ label: 'Analyse', run }}
    >
      {TABLES.map(
        ([key, table, label], i) =>
          offered(table).length > 1 && (
            <SelectField
              key={key}
              label={label}
              value={draft[key]}
              options={[
                ...offered(table).map(({ name, label }) => ({ value: name, label })),
                ...(key === 'method' ? saved : []),
              ]}
              help={[chosen[i]?.summary, chosen[i]?.source && `(${chosen[i].source})`].filter(Boolean).join(' ')}
              onChange={(value) => choose(key, value)}
              data-autofocus
            />
          ),
      )}
      {isNamed && (
        <Notice tone="warn">
          A published method runs as published: it gives a rate for every window, and that rate is not quality-checked.
          It looks for no findings.
        </Notice>
      )}
      <div className="parameters">
        <TimeField label="From" value={draft.fromS} onChange={(fromS) => set({ fromS })} />
        <TimeField
          label="To"
          placeholder="The end"
          value={draft.toS}
          onChange={(toS) => set({ toS })}
          objection={draft.toS !== undefined && draft.toS <= draft.fromS && 'It has to end after it starts.'}
        />
        {keysOf(NUMBERS).map(
          (key) =>
            read.has(key) && (
              <NumberField key={key} {...NUMBERS[key]} value={draft[key]} onChange={(value) => set({ [key]: value })} />
            ),
        )}
        {keysOf(CHOICES).map(
          (key) =>
            read.has(key) && (
              <ParameterChoice key={key} name={key} value={draft[key]} onChange={(value) => set({ [key]: value })} />
            ),
        )}
      </div>
      {!isNamed && (
        <>
          <p className="muted small">Limits of the findings. Left empty they are an adult's; a child needs others.</p>
          <div className="parameters">
            {keysOf(LIMITS).map((key) => (
              <NumberField
                key={key}
                {...LIMITS[key]}
                placeholder={String(DEFAULT_LIMITS[key])}
                value={draft[key]}
                onChange={(value) => set({ [key]: value })}
              />
            ))}
          </div>
        </>
      )}
      {read.has('weights') && (
        <div className="parameters">
          <WeightFields weights={weights} onChange={setWeights} />
          <TextField
            label="Save as a method"
            placeholder="Name (optional)"
            maxLength={100}
            value={weightsName}
            onChange={setWeightsName}
          />
        </div>
      )}
    </Dialog>
  );
}
