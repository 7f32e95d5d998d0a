import { FileSpreadsheet, FolderOpen, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { StudyChoices } from '../../../shared/contract/study.ts';
import { useApp } from '../../state/app.ts';
import { editDraft, startStudy, useStudy } from '../../state/studies.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Choice } from '../../ui/controls/Field.tsx';
import { Notice } from '../../ui/controls/Notice.tsx';
import { DesignFields } from './DesignFields.tsx';
import { PathChoice } from './PathChoice.tsx';
import { Picks } from './Picks.tsx';

function Cohort({ recordingIds }: { recordingIds: string[] }): ReactNode {
  const recordings = useApp((app) => app.recordings) ?? [];
  const hasManifest = useStudy((study) => study.draft.manifest !== undefined);
  const chosen = recordings.filter(({ id }) => recordingIds.includes(id));
  const isMixed =
    chosen.some(({ synthetic }) => synthetic) && (hasManifest || chosen.some(({ synthetic }) => !synthetic));
  return (
    <>
      {recordings.length > 0 && (
        <Picks
          legend="Recordings"
          isWide
          options={recordings.map(({ id, name, synthetic }) => ({
            value: id,
            label: synthetic && !/synthetic/i.test(name) ? `${name} (synthetic)` : name,
          }))}
          value={recordingIds}
          onChange={(ids) => editDraft({ recordingIds: ids ?? [] })}
        />
      )}
      <PathChoice name="manifest" icon={FileSpreadsheet} />
      {isMixed && <Notice tone="warn">Synthetic recordings are left out of a study that has real ones.</Notice>}
    </>
  );
}

export function StudyForm({ questions, experiments }: StudyChoices): ReactNode {
  const { design = questions[0].design, manifest, markovFile, directory, ...draft } = useStudy((study) => study.draft);
  const recordings = useApp((app) => app.recordings);
  const isRunning = useApp((app) => app.jobs.some(({ kind }) => kind === 'study'));
  const recordingIds = draft.recordingIds.filter((id) => recordings?.some((recording) => recording.id === id));
  const needsCohort = design.kind !== 'simulate';
  const lacksCohort = needsCohort && manifest === undefined && recordingIds.length === 0;
  const lacking = [lacksCohort && 'recordings or a manifest', !directory && 'a folder'].filter(Boolean);
  return (
    <form
      className="panel study-form"
      aria-label="Study design"
      // The browser can point only at a field that shows.
      onInvalid={({ currentTarget }) => currentTarget.querySelector('details')?.setAttribute('open', '')}
      onSubmit={(event) => {
        event.preventDefault();
        if (directory)
          void startStudy({ design, directory, markovFile, ...(needsCohort ? { manifest, recordingIds } : {}) });
      }}
    >
      <div className="stack study-choices">
        <fieldset className="study-questions">
          <legend>What do you want to find out?</legend>
          {questions.map(({ id, question, summary, design: own }) => (
            <div key={id}>
              <Choice
                type="radio"
                name="question"
                label={question}
                value={id === design.question}
                onChange={() => editDraft({ design: own, markovFile: undefined })}
              />
              {id === design.question && <p className="muted small">{summary}</p>}
            </div>
          ))}
        </fieldset>
        {needsCohort && <Cohort recordingIds={recordingIds} />}
        <details>
          <summary>Methods and settings</summary>
          <div className="stack">
            <DesignFields design={design} experiments={experiments} />
          </div>
        </details>
      </div>
      <div className="stack study-run">
        <PathChoice name="directory" icon={FolderOpen} />
        <Button type="submit" variant="primary" icon={Play} disabled={lacking.length > 0 || isRunning}>
          {isRunning ? 'Running…' : 'Run the study'}
        </Button>
        {lacking.length > 0 && <span className="muted small">It needs {lacking.join(', and ')}.</span>}
      </div>
    </form>
  );
}
