import { X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { FoundRecording, Skipped, Survey } from '../../../shared/contract/library.ts';
import type { ReadOptions } from '../../../shared/contract/recording.ts';
import type { Problem, Question } from '../../../shared/errors.ts';
import { call, problemOf } from '../../service/call.ts';
import { showScreen } from '../../state/app.ts';
import { useImport } from '../../state/library.ts';
import { signalsOf, UNFILTERED, useList } from '../../state/list.ts';
import { toast } from '../../state/toast.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Choice } from '../../ui/controls/Field.tsx';
import { Notice, Pending } from '../../ui/controls/Notice.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { baseName, counted, duration } from '../../ui/format.ts';
import { Progress, useJobRunner } from '../common/JobRunner.tsx';
import { Answer, OPTION_NAMES } from './Answer.tsx';

const MOST_FILES_NAMED = 5;

const close = (): void => useImport.setState({ many: null });

const below = (root: string, path: string): string =>
  (path.startsWith(root) && /^[\\/]/.test(path.slice(root.length)) && path.slice(root.length + 1)) || path;

const answersIn = (options: ReadOptions): (keyof ReadOptions)[] =>
  (Object.keys(options) as (keyof ReadOptions)[]).filter((option) => options[option] !== undefined);

function Files({ found: { paths, spec, warnings } }: { found: FoundRecording }): ReactNode {
  const names = paths.map((path) => `${baseName(path)}${path === spec.reference ? ' (reference)' : ''}`);
  const given = answersIn(spec.options).map((option) => `${OPTION_NAMES[option]}: ${spec.options[option]}.`);
  return (
    <>
      <span title={paths.join('\n')}>
        {names.slice(0, MOST_FILES_NAMED).join(', ')}
        {names.length > MOST_FILES_NAMED && ` and ${names.length - MOST_FILES_NAMED} more`}
      </span>
      {[...given, ...warnings].map((remark) => (
        <p key={remark} className="remark small">
          {remark}
        </p>
      ))}
    </>
  );
}

function Part({ title, isOpen, children }: { title: string; isOpen: boolean; children: ReactNode }): ReactNode {
  return (
    <details className="survey" open={isOpen}>
      <summary>{title}</summary>
      {children}
    </details>
  );
}

function SkippedFiles({ title, root, skipped }: { title: string; root: string; skipped: Skipped[] }): ReactNode {
  if (skipped.length === 0) return null;
  return (
    <Part title={`${title}: ${skipped.length}`} isOpen={skipped[0].isFault || skipped.length <= MOST_FILES_NAMED}>
      <Table label={title} columns={['File', 'Cause', 'Remedy']}>
        {skipped.map(({ file, cause, remedy, question }) => (
          <tr key={file + cause}>
            <th scope="row">{below(root, file)}</th>
            <td>{cause}</td>
            <td className="muted">{question ? 'Answer below, or open it on its own.' : remedy}</td>
          </tr>
        ))}
      </Table>
    </Part>
  );
}

interface AnswersProps {
  skipped: Skipped[];
  answers: ReadOptions;
  onChange(answers: ReadOptions): void;
}

/** One answer goes to all the files that ask its question. */
function Answers({ skipped, answers, onChange }: AnswersProps): ReactNode {
  const asked = skipped.flatMap(({ question }) => question ?? []);
  const forAll = ({ option, prompt }: Question): string =>
    `${prompt} (for ${counted(asked.filter((other) => other.option === option).length, 'file')} above)`;
  return (
    <>
      {[...new Map(asked.map((question) => [question.option, question])).values()].map((question) => (
        <Answer
          key={question.option}
          question={{ ...question, prompt: forAll(question) }}
          onAnswer={(answer) => onChange({ ...answers, ...answer })}
        />
      ))}
      {answersIn(answers).map((option) => (
        <p key={option} className="row">
          {OPTION_NAMES[option]}, where a file leaves it open: <strong>{String(answers[option])}</strong>
          <Button
            icon={X}
            hint={`Forget: ${OPTION_NAMES[option]}`}
            onClick={() => onChange({ ...answers, [option]: undefined })}
          />
        </p>
      ))}
    </>
  );
}

function Preview({ path }: { path: string }): ReactNode {
  const [answers, setAnswers] = useState<ReadOptions>({});
  const [survey, setSurvey] = useState<Survey>();
  const [problem, setProblem] = useState<Problem | null>(null);
  const [leftOut, setLeftOut] = useState<string[]>([]);
  const [analyse, setAnalyse] = useState(true);
  const [blind, setBlind] = useState(false);
  const [failed, setFailed] = useState<Skipped[]>([]);
  const { progress, run } = useJobRunner();
  useEffect(() => {
    setSurvey(undefined);
    run(() => call('surveyImport', { path, answers })).then(
      (job) => setSurvey(job.survey),
      (error) => setProblem(problemOf(error)),
    );
  }, [path, answers, run]);

  const { root = '', found = [], skipped = [] } = survey ?? {};
  const [fresh, known] = [true, false].map((isNew) =>
    found.filter(({ importedAs }) => isNew === (importedAs === null)),
  );
  const [faults, others] = [true, false].map((isFault) => skipped.filter((one) => one.isFault === isFault));
  const chosen = fresh.filter(({ contentKey }) => !leftOut.includes(contentKey));
  const keep = (keys: string[], isKept: boolean): void =>
    setLeftOut([...leftOut.filter((key) => !keys.includes(key)), ...(isKept ? [] : keys)]);

  async function importChosen(): Promise<void> {
    const { imported } = await run(() => call('importRecordings', { entries: chosen, analyse, blind }));
    if (!imported) return;
    toast(`Imported ${counted(imported.recordingIds.length, 'recording')}.`, 'good');
    useList.setState(UNFILTERED);
    showScreen('recordings');
    if (imported.failed.length > 0) setFailed(imported.failed);
    else close();
  }

  const title = `Import from ${baseName(path)}`;
  if (failed.length > 0)
    return (
      <Dialog title={title} size="wide" onClose={close}>
        <SkippedFiles title="Not imported" root={root} skipped={failed} />
      </Dialog>
    );
  const choices = (
    <>
      <Choice label="Analyse them in the background" value={analyse} onChange={setAnalyse} />
      {chosen.some(({ hasReference }) => hasReference) && (
        <Choice label="Review blind to the reference" value={blind} onChange={setBlind} />
      )}
    </>
  );
  return (
    <Dialog
      title={title}
      size="wide"
      onClose={close}
      footer={progress === null ? choices : <Progress label={survey ? 'Importing' : 'Reading'} value={progress} />}
      action={{
        label: `Import ${counted(chosen.length, 'recording')}`,
        disabled: chosen.length === 0,
        run: importChosen,
      }}
    >
      {!survey && <Pending problem={problem}>Looking for recordings. Nothing is stored yet.</Pending>}
      {survey && (
        <Notice tone={faults.length > 0 || fresh.length === 0 ? 'warn' : 'neutral'}>
          {counted(fresh.length, 'new recording')}, {known.length} in the library already, {faults.length} that cannot
          be read, {others.length} left out.
        </Notice>
      )}
      {fresh.length > 0 && (
        <Part title={`New: ${fresh.length}`} isOpen>
          <div className="survey-new">
            <Table label="New recordings" columns={['Name', 'Signals', 'Length', 'Files']}>
              {fresh.map((one) => (
                <tr key={one.contentKey}>
                  <th scope="row">
                    <Choice
                      label={one.details.name}
                      help={one.details.patient}
                      value={!leftOut.includes(one.contentKey)}
                      onChange={(isKept) => keep([one.contentKey], isKept)}
                    />
                  </th>
                  <td className="numeric">{signalsOf(one)}</td>
                  <td className="numeric">{duration(one.durationS)}</td>
                  <td>
                    <Files found={one} />
                  </td>
                </tr>
              ))}
            </Table>
          </div>
          <Button
            variant="quiet"
            onClick={() =>
              keep(
                fresh.map(({ contentKey }) => contentKey),
                chosen.length === 0,
              )
            }
          >
            {chosen.length === 0 ? 'Tick all' : 'Untick all'}
          </Button>
        </Part>
      )}
      <SkippedFiles title="Cannot be read" root={root} skipped={faults} />
      <Answers skipped={faults} answers={answers} onChange={setAnswers} />
      {known.length > 0 && (
        <Part title={`In the library already: ${known.length}`} isOpen={known.length <= MOST_FILES_NAMED}>
          <Table label="In the library already" columns={['Name', 'Its name in the library']}>
            {known.map(({ contentKey, details, importedAs }) => (
              <tr key={contentKey}>
                <th scope="row">{details.name}</th>
                <td>{importedAs}</td>
              </tr>
            ))}
          </Table>
        </Part>
      )}
      <SkippedFiles title="Left out" root={root} skipped={others} />
    </Dialog>
  );
}

export function ImportManyDialog(): ReactNode {
  const { many } = useImport();
  return many && <Preview key={many} path={many} />;
}
