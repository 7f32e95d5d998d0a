import { Plus, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ReadOptions, RecordingSpec } from '../../../shared/contract/recording.ts';
import type { Question } from '../../../shared/errors.ts';
import { referencePaths } from '../../../shared/review/reference.ts';
import { guessedRoles, hasReference, modalitiesOf, type Roles } from '../../../shared/review/roles.ts';
import { call } from '../../service/call.ts';
import { useQuery } from '../../service/query.ts';
import { choosePaths } from '../../state/files.ts';
import { openNewRecording, useImport } from '../../state/library.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Choice } from '../../ui/controls/Field.tsx';
import { Badge, Notice, Pending, ProblemNotice } from '../../ui/controls/Notice.tsx';
import { baseName, fileSize } from '../../ui/format.ts';
import { Answer, OPTION_NAMES } from './Answer.tsx';
import { ClockFields } from './ClockFields.tsx';
import { Contents } from './Contents.tsx';
import { DetailsFields } from './DetailsFields.tsx';

const HAVE_FIELDS = ['align', 'timeZone'];

const FRAME_RATE: Question = { option: 'frameRate', prompt: 'True frames per second' };

function Preview({ spec }: { spec: RecordingSpec }): ReactNode {
  const [details, setDetails] = useState({
    name: baseName(spec.files[0])
      .replace(/(?<=.)\.[^.]*$/, '')
      .slice(0, 200),
    patient: '',
  });
  const [chosenRoles, setChosenRoles] = useState<Roles>({});
  const [analyse, setAnalyse] = useState(true);
  const [blind, setBlind] = useState(false);
  const [correctingRate, setCorrectingRate] = useState(false);
  const { value: recording, problem } = useQuery('previewImport', spec);
  const roles = { ...guessedRoles(recording?.channels ?? []), ...chosenRoles };
  const analysable = recording !== null && modalitiesOf(recording, roles).length > 0;
  const question = correctingRate ? FRAME_RATE : problem?.question;

  const close = (): void => useImport.setState({ spec: null });
  const change = (changes: Partial<RecordingSpec>): void => {
    setChosenRoles({});
    setCorrectingRate(false);
    useImport.setState({ spec: { ...spec, ...changes } });
  };
  const answer = (options: ReadOptions): void => change({ options: { ...spec.options, ...options } });
  const references = referencePaths(spec);
  const setReferences = ([reference, ...referenceParts]: string[]): void => change({ reference, referenceParts });
  const add = (label: string, take: (paths: string[]) => void, kind: 'file' | 'files'): ReactNode => (
    <Button
      variant="quiet"
      icon={Plus}
      onClick={() => choosePaths(label, kind).then((paths) => paths.length > 0 && take(paths))}
    >
      {label}
    </Button>
  );
  const fileRow = (path: string, remove: (() => void) | null): ReactNode => {
    const source = recording?.sources.find((candidate) => candidate.path === path);
    return (
      <li key={path} className="row">
        <strong className="clip" title={path}>
          {baseName(path)}
        </strong>
        {spec.files.length + references.length > 1 && (
          <Badge>{references.includes(path) ? 'Reference' : `File ${spec.files.indexOf(path) + 1}`}</Badge>
        )}
        <span className="muted grow numeric">{source && `${source.format}, ${fileSize(source.bytes)}`}</span>
        {remove && <Button icon={X} hint={`Leave out ${baseName(path)}`} onClick={remove} />}
      </li>
    );
  };

  async function run(): Promise<void> {
    const state = await call('importRecording', { spec, details, roles, blind });
    close();
    void openNewRecording(state.recording.id, analyse);
  }

  return (
    <Dialog
      title="Import recording"
      size="medium"
      onClose={close}
      footer={<Choice label="Start the automatic analysis" value={analyse} onChange={setAnalyse} />}
      action={{ label: 'Import', disabled: !analysable, run }}
    >
      <DetailsFields details={details} onChange={setDetails} />
      <ul>
        {spec.files.map((path) =>
          fileRow(
            path,
            spec.files.length > 1 ? () => change({ files: spec.files.filter((other) => other !== path) }) : null,
          ),
        )}
        {references.map((path) => fileRow(path, () => setReferences(references.filter((other) => other !== path))))}
        {(Object.keys(spec.options) as (keyof ReadOptions)[])
          .filter((option) => spec.options[option] !== undefined && !(recording && HAVE_FIELDS.includes(option)))
          .map((option) => (
            <li key={option} className="row">
              <span className="grow">
                {OPTION_NAMES[option]}:{' '}
                <strong>
                  {option === 'frameTimes' ? baseName(String(spec.options[option])) : spec.options[option]}
                </strong>
              </span>
              <Button
                icon={X}
                hint={`Forget: ${OPTION_NAMES[option]}`}
                onClick={() => answer({ [option]: undefined })}
              />
            </li>
          ))}
      </ul>
      <div className="row">
        {add('Add a file', (paths) => change({ files: [...new Set([...spec.files, ...paths])] }), 'files')}
        {add(
          spec.reference ? 'Add a part of the reference' : 'Add a reference',
          (paths) => setReferences([...new Set([...references, ...paths])]),
          'files',
        )}
        {(recording?.video || problem?.question?.option === 'frameRate') &&
          add('Add frame times', ([frameTimes]) => answer({ frameTimes }), 'file')}
        {recording?.video && (
          <Button variant="quiet" aria-pressed={correctingRate} onClick={() => setCorrectingRate(!correctingRate)}>
            Correct the frame rate
          </Button>
        )}
      </div>
      {problem &&
        (problem.question ? <Notice tone="warn">{problem.cause}</Notice> : <ProblemNotice problem={problem} />)}
      {question && <Answer key={question.option} question={question} onAnswer={answer} />}
      {!recording && !problem && <Pending>Reading the files. Nothing is stored yet.</Pending>}
      {recording && <ClockFields recording={recording} options={spec.options} onChange={answer} />}
      {recording && <Contents recording={recording} roles={roles} blind={blind} onChange={setChosenRoles} />}
      {recording && hasReference(recording, roles) && (
        <Choice
          label="Review blind"
          help="The reference stays hidden until you sign, and the report says so."
          value={blind}
          onChange={setBlind}
        />
      )}
      {recording && !analysable && (
        <Notice tone="warn">Nothing to analyse yet. Give at least one channel an ECG or camera role.</Notice>
      )}
    </Dialog>
  );
}

export function ImportDialog(): ReactNode {
  const { spec } = useImport();
  return spec && <Preview key={spec.files[0]} spec={spec} />;
}
