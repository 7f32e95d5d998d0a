import { FolderOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Figure } from '../../../shared/contract/plot.ts';
import type { StudyResult, StudySection } from '../../../shared/contract/study.ts';
import { useQuery } from '../../service/query.ts';
import { updateSettings, useApp } from '../../state/app.ts';
import { openStudy, useStudy } from '../../state/studies.ts';
import { toast } from '../../state/toast.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { TextField } from '../../ui/controls/Field.tsx';
import { Notice, Pending, Warnings } from '../../ui/controls/Notice.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { StudyFigure } from './StudyFigure.tsx';
import { StudyForm } from './StudyForm.tsx';
import './studies.css';

/** `figures` are the whole study's, which number them. */
function Section({ section, figures }: { section: StudySection; figures: Figure[] }): ReactNode {
  const { title, notes, table, plots = [] } = section;
  return (
    <section className="panel stack study-section">
      <h2>{title}</h2>
      {notes.length > 0 && <p className="muted study-notes">{notes.join('\n')}</p>}
      {table && (
        <div className="study-table">
          <Table label={title} columns={table[0]}>
            {table.slice(1).map((row) => (
              <tr key={row.join()}>
                {table[0].map((column, i) => (
                  <td key={column} className="numeric">
                    {row[i]}
                  </td>
                ))}
              </tr>
            ))}
          </Table>
        </div>
      )}
      {plots.length > 0 && (
        <div className="study-figures">
          {plots.map((plot, i) => (
            <StudyFigure key={i} figure={plot} number={figures.indexOf(plot) + 1} />
          ))}
        </div>
      )}
    </section>
  );
}

function SaveWeights({ weights }: { weights: NonNullable<StudyResult['weights']> }): ReactNode {
  const [name, setName] = useState('');
  const saved = useApp((app) => app.settings?.savedWeights);
  const isTaken = useApp((app) => app.catalogue.methods.some((method) => method.name === name.trim()));
  const save = async (): Promise<void> => {
    await updateSettings({ savedWeights: { ...saved, [name.trim()]: weights } });
    toast(`${name.trim()} is now among the camera methods.`, 'good');
  };
  return (
    <div className="row study-save">
      <TextField label="Name for the best weights" maxLength={100} value={name} onChange={setName} />
      <Button disabled={!name.trim() || isTaken} onClick={save}>
        Save as a method
      </Button>
    </div>
  );
}

function Results({ directory, result }: { directory: string; result: StudyResult }): ReactNode {
  const { failures, warnings = [], weights } = result;
  const figures = result.sections.flatMap(({ plots = [] }) => plots);
  // The warnings have a section too, for the PDF and the terminal.
  const sections = result.sections.filter(
    ({ notes, table, plots }) => table || plots || notes.some((note) => !warnings.includes(note)),
  );
  return (
    <>
      <Notice tone="good">The PDF and the CSV tables are in {directory}</Notice>
      <Warnings
        warnings={[...failures.map(({ subject, problem }) => `${subject} is in no figure. ${problem}`), ...warnings]}
      />
      {weights && <SaveWeights weights={weights} />}
      {sections.map((section, i) => (
        <Section key={i} section={section} figures={figures} />
      ))}
    </>
  );
}

export function Studies(): ReactNode {
  const shown = useStudy((study) => study.shown);
  const choices = useQuery('getStudyChoices', {});
  return (
    <div className="studies">
      {choices.value ? <StudyForm {...choices.value} /> : <Pending problem={choices.problem} />}
      <section className="stack study-results" aria-label="Study results" tabIndex={-1}>
        <div className="row">
          <h1 className="grow">{shown?.result.title ?? 'Studies'}</h1>
          <Button icon={FolderOpen} onClick={openStudy}>
            Open a finished study
          </Button>
        </div>
        {shown ? (
          <Results {...shown} />
        ) : (
          <p className="placeholder">
            Choose a question on the left. A study that is stopped goes on where it was when you run it into the same
            folder.
          </p>
        )}
      </section>
    </div>
  );
}
