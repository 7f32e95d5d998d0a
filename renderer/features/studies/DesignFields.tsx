import { FileJson } from 'lucide-react';
import type { ReactNode } from 'react';
import { DEFAULT_LIMITS } from '../../../shared/beats/findings.ts';
import type { MethodEntry } from '../../../shared/contract/analysis.ts';
import { type DesignInput, type StudyChoices, studyDesignSchema } from '../../../shared/contract/study.ts';
import { useApp } from '../../state/app.ts';
import { editDesign } from '../../state/studies.ts';
import { Choice, NumberField, optionsOf, SelectField } from '../../ui/controls/Field.tsx';
import { MODALITY_NAMES } from '../../ui/words.ts';
import { keysOf, LIMITS, NUMBERS, ParameterChoice, WeightFields } from '../common/ParameterFields.tsx';
import { PathChoice } from './PathChoice.tsx';
import { Picks } from './Picks.tsx';

/** With those that the thesis sweeps. */
const DIMENSIONS = [1, 2, 3, 5, 8, 10, 11, 16, 20, 50];

const FIELDS = {
  ...NUMBERS,
  ...LIMITS,
  fromS: { label: 'From (s)', min: 0 },
  toS: { label: 'To (s)', min: 0.1, placeholder: 'The end' },
  directions: { label: 'Directions', min: 100, max: 2_000_000, step: 1 },
  segments: { label: 'Segments per record', min: 1, max: 1000, step: 1, help: 'The thesis has 100.' },
  resamples: { label: 'Resamples for Umax', min: 0, max: 1000, step: 1, help: '0 leaves it out, and is faster.' },
};
type Key = keyof typeof FIELDS;
const WINDOWING: Key[] = ['windowS', 'stepS', 'fromS', 'toS'];

const SWITCHES = {
  wholeFrame: 'Input sets search the whole frame, even where ROIs are drawn',
  eachRoi: 'Score each drawn ROI by itself',
  smooth: "Smooth the published camera methods' rates with a Kalman filter",
};

/** An empty field shows the default that it stands for. */
function Numbers({ design, keys }: { design: DesignInput; keys: Key[] }): ReactNode {
  const values: Partial<Record<Key, number>> & Pick<DesignInput, 'kind'> = design;
  const defaults: Partial<Record<Key, number>> = {
    ...DEFAULT_LIMITS,
    ...studyDesignSchema.parse({ kind: design.kind }),
  };
  return keys.map((key) => (
    <NumberField
      key={key}
      placeholder={String(defaults[key])}
      {...FIELDS[key]}
      required={false}
      value={values[key]}
      onChange={(value) => editDesign(design, { [key]: value })}
    />
  ));
}

function CompareFields({ design }: { design: Extract<DesignInput, { kind: 'compare' }> }): ReactNode {
  const catalogue = useApp((app) => app.catalogue);
  const saved = useApp((app) => app.settings?.savedWeights) ?? {};
  const named = (entries: MethodEntry[], chosen: string[] = []): { value: string; label: string; title?: string }[] =>
    entries
      .filter(
        ({ name, modalities }) => !design.modality || modalities.includes(design.modality) || chosen.includes(name),
      )
      .map(({ name, label, summary }) => ({ value: name, label, title: summary }));
  const savedOptions = Object.keys(saved).map((name) => ({ value: name, label: `Saved weights: ${name}` }));
  return (
    <>
      <SelectField<string>
        label="Signal"
        value={design.modality ?? ''}
        options={[{ value: '', label: 'Whatever each recording has' }, ...optionsOf(MODALITY_NAMES)]}
        onChange={(modality) => editDesign(design, { modality: modality || undefined })}
      />
      <Picks
        legend="Methods"
        options={[...named(catalogue.methods, design.methods), ...savedOptions]}
        value={design.methods}
        onChange={(methods) =>
          editDesign(design, {
            methods,
            weights: methods?.includes('custom') ? (design.weights ?? [0, 1, 0]) : undefined,
          })
        }
      />
      {design.weights && (
        <div className="study-fields three">
          <WeightFields weights={design.weights} onChange={(weights) => editDesign(design, { weights })} />
        </div>
      )}
      {named(catalogue.inputSets, design.inputSets).length > 0 && (
        <Picks
          legend="Input sets (camera)"
          options={named(catalogue.inputSets, design.inputSets)}
          value={design.inputSets}
          onChange={(inputSets) => editDesign(design, { inputSets })}
        />
      )}
      <Picks
        legend="Selectors"
        options={named(catalogue.selectors, design.selectors)}
        value={design.selectors}
        onChange={(selectors) => editDesign(design, { selectors })}
      />
      <Picks
        legend="Bands of the Markov selectors"
        options={optionsOf({ wide: 'Wide', narrow: 'Narrow' })}
        value={design.markovBands}
        onChange={(markovBands) => editDesign(design, { markovBands })}
      />
      <PathChoice name="markovFile" icon={FileJson} />
      <Picks
        legend="Embedding dimensions to sweep"
        options={DIMENSIONS.map((value) => ({ value, label: String(value) }))}
        value={design.dimensions}
        onChange={(dimensions) => editDesign(design, { dimensions })}
      />
      {keysOf(SWITCHES).map((key) => (
        <Choice
          key={key}
          label={SWITCHES[key]}
          value={design[key] ?? false}
          onChange={(isOn) => editDesign(design, { [key]: isOn })}
        />
      ))}
      <div className="study-fields">
        <Numbers design={design} keys={[...WINDOWING, 'lags', 'fitShare']} />
        {(['contrast', 'approach'] as const).map((key) => (
          <ParameterChoice
            key={key}
            name={key}
            value={design[key]}
            onChange={(value) => editDesign(design, { [key]: value })}
          />
        ))}
        <Numbers design={design} keys={['seed', ...keysOf(LIMITS)]} />
      </div>
    </>
  );
}

export function DesignFields({
  design,
  experiments,
}: { design: DesignInput } & Pick<StudyChoices, 'experiments'>): ReactNode {
  if (design.kind === 'compare') return <CompareFields design={design} />;
  if (design.kind === 'colours') {
    return (
      <div className="study-fields">
        <SelectField
          label="Grid"
          value={design.grid ?? 'hemisphere'}
          options={optionsOf({ hemisphere: 'Hemisphere', cube: 'Cube' })}
          onChange={(grid) => editDesign(design, { grid })}
        />
        <Numbers design={design} keys={['directions', ...WINDOWING]} />
      </div>
    );
  }
  return (
    <>
      <Picks
        legend="Experiments (all, if none is ticked)"
        isWide
        options={experiments.map(({ name, label }) => ({ value: name, label }))}
        value={design.experiments}
        onChange={(chosen) => editDesign(design, { experiments: chosen })}
      />
      <div className="study-fields">
        <Numbers design={design} keys={['segments', 'resamples', 'seed']} />
      </div>
    </>
  );
}
