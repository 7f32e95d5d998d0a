import { FileSpreadsheet, FolderOpen, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MethodEntry } from '../../../shared/contract/analysis.ts';
import { useApp } from '../../state/app.ts';
import { choosePaths } from '../../state/files.ts';
import { editDraft, type StudyRequest, startStudy, useStudy } from '../../state/studies.ts';
import { Button, Segmented } from '../../ui/controls/Button.tsx';
import { Choice, NumberField, type Option, optionsOf, SelectField } from '../../ui/controls/Field.tsx';
import { baseName } from '../../ui/format.ts';

type Design = StudyRequest['design'];

const KINDS = { compare: 'Compare', colours: 'Colours', simulate: 'Simulate' };
const PURPOSES = {
  compare: 'Scores methods, input sets and selectors against the reference, with statistics on subject means.',
  colours: 'Searches for the red, green and blue weights that suit your camera and light best.',
  simulate: 'Tests the separation methods on synthetic mixtures with a known pulse.',
};
const DIMENSIONS = [1, 2, 3, 5, 8, 11, 16];

interface PicksProps<Value> {
  legend: string;
  options: Option<Value>[];
  value?: Value[];
  onChange(value: Value[] | undefined): void;
}

/** None ticked is `undefined`, which leaves the choice to the study. */
function Picks<Value extends string | number>({ legend, options, value = [], onChange }: PicksProps<Value>): ReactNode {
  const toggle = (changed: Value, isOn: boolean): void => {
    const chosen = options
      .map((option) => option.value)
      .filter((one) => (one === changed ? isOn : value.includes(one)));
    onChange(chosen.length > 0 ? chosen : undefined);
  };
  return (
    <fieldset className="study-picks">
      <legend>{legend}</legend>
      <div>
        {options.map((option) => (
          <Choice
            key={option.value}
            label={option.label}
            value={value.includes(option.value)}
            onChange={(isOn) => toggle(option.value, isOn)}
          />
        ))}
      </div>
    </fieldset>
  );
}

function DesignFields({ design }: { design: Design }): ReactNode {
  const catalogue = useApp((app) => app.catalogue);
  const change = (changes: object): void => editDraft({ design: { ...design, ...changes } });
  const named = (entries: MethodEntry[]): Option<string>[] =>
    entries.filter(({ name }) => name !== 'custom').map(({ name, label }) => ({ value: name, label }));
  if (design.kind === 'simulate') {
    return (
      <NumberField
        label="Segments from each pulse record"
        placeholder="2"
        min={1}
        value={design.segments}
        onChange={(segments) => change({ segments })}
        help="The thesis has 100."
      />
    );
  }
  if (design.kind === 'colours') {
    return (
      <>
        <SelectField
          label="Grid"
          value={design.grid ?? 'hemisphere'}
          options={optionsOf({ hemisphere: 'Hemisphere', cube: 'Cube' })}
          onChange={(grid) => change({ grid })}
        />
        <NumberField
          label="Directions"
          placeholder="100000"
          min={100}
          value={design.directions}
          onChange={(directions) => change({ directions })}
        />
      </>
    );
  }
  return (
    <>
      <Picks
        legend="Methods"
        options={named(catalogue.methods)}
        value={design.methods}
        onChange={(methods) => change({ methods })}
      />
      <Picks
        legend="Input sets (camera)"
        options={named(catalogue.inputSets)}
        value={design.inputSets}
        onChange={(inputSets) => change({ inputSets })}
      />
      <Picks
        legend="Selectors"
        options={named(catalogue.selectors)}
        value={design.selectors}
        onChange={(selectors) => change({ selectors })}
      />
      <Picks
        legend="Embedding dimensions to sweep"
        options={DIMENSIONS.map((value) => ({ value, label: String(value) }))}
        value={design.dimensions}
        onChange={(dimensions) => change({ dimensions })}
      />
    </>
  );
}

export function StudyForm(): ReactNode {
  const { design, manifest, recordingIds, directory } = useStudy((study) => study.draft);
  const recordings = useApp((app) => app.recordings) ?? [];
  const isRunning = useApp((app) => app.jobs.some(({ kind }) => kind === 'study'));
  const needsCohort = design.kind !== 'simulate';
  const chooseManifest = async (): Promise<void> =>
    editDraft({ manifest: (await choosePaths('Choose a manifest', 'file'))[0] });
  const chooseDirectory = async (): Promise<void> =>
    editDraft({ directory: (await choosePaths('Choose a folder for the results', 'folder'))[0] ?? directory });
  const isReady = directory !== undefined && (!needsCohort || manifest !== undefined || recordingIds.length > 0);
  return (
    <section className="panel stack study-form" aria-label="Study design">
      <Segmented
        label="Kind of study"
        value={design.kind}
        options={optionsOf(KINDS)}
        onChange={(kind) => editDraft({ design: { kind } })}
      />
      <p className="muted">{PURPOSES[design.kind]}</p>
      {needsCohort && (
        <>
          {recordings.length > 0 && (
            <Picks
              legend="Recordings"
              options={recordings.map(({ id, name }) => ({ value: id, label: name }))}
              value={recordingIds}
              onChange={(ids) => editDraft({ recordingIds: ids ?? [] })}
            />
          )}
          <Button icon={FileSpreadsheet} onClick={chooseManifest}>
            {manifest ? `Manifest: ${baseName(manifest)}` : 'Choose a manifest (CSV)'}
          </Button>
        </>
      )}
      <DesignFields design={design} />
      <Button icon={FolderOpen} onClick={chooseDirectory}>
        {directory ? `Results in ${baseName(directory)}` : 'Choose a folder for the results'}
      </Button>
      <Button
        variant="primary"
        icon={Play}
        disabled={!isReady || isRunning}
        onClick={() =>
          directory && startStudy({ design, directory, ...(needsCohort ? { manifest, recordingIds } : {}) })
        }
      >
        {isRunning ? 'Running…' : 'Run the study'}
      </Button>
    </section>
  );
}
