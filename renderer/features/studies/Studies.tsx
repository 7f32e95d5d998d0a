import { type ReactNode, useState } from 'react';
import type { StudyResult, StudySection } from '../../../shared/contract/study.ts';
import { updateSettings, useApp } from '../../state/app.ts';
import { useStudy } from '../../state/studies.ts';
import { toast } from '../../state/toast.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { TextField } from '../../ui/controls/Field.tsx';
import { Notice, Warnings } from '../../ui/controls/Notice.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { StudyForm } from './StudyForm.tsx';
import { StudyPlot } from './StudyPlot.tsx';
import './studies.css';

function Section({ section: { title, notes, table, plots = [] } }: { section: StudySection }): ReactNode {
  return (
    <section className="panel stack study-section">
      <h2>{title}</h2>
      {notes.length > 0 && <p className="muted">{notes.join(' ')}</p>}
      {table && (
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
      )}
      {plots.length > 0 && (
        <div className="study-plots">
          {plots.map((plot) => (
            <StudyPlot key={plot.title} plot={plot} />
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

export function Studies(): ReactNode {
  const shown = useStudy((study) => study.shown);
  return (
    <div className="studies">
      <StudyForm />
      <section className="stack study-results" aria-label="Study results" tabIndex={-1}>
        <h1>{shown?.result.title ?? 'Studies'}</h1>
        {shown ? (
          <>
            <Notice tone="good">The PDF and the CSV tables are in {shown.directory}</Notice>
            <Warnings
              warnings={shown.result.failures.map(
                ({ subject, problem }) => `${subject} failed, and is in no figure. ${problem}`,
              )}
            />
            {shown.result.weights && <SaveWeights weights={shown.result.weights} />}
            {shown.result.sections.map((section, i) => (
              <Section key={i} section={section} />
            ))}
          </>
        ) : (
          <p className="placeholder">
            Choose a study on the left. One that is stopped goes on where it was when you run it into the same folder.
          </p>
        )}
      </section>
    </div>
  );
}
