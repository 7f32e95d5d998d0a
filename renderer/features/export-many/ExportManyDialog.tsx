import { type ReactNode, useState } from 'react';
import { type ExportFormat, FREE_TEXT_WARNING } from '../../../shared/contract/export-formats.ts';
import type { ExportOutcome } from '../../../shared/contract/library.ts';
import type { RecordingRow } from '../../../shared/contract/review.ts';
import { FINDING_FILTERS } from '../../../shared/review/rows.ts';
import { call } from '../../service/call.ts';
import { closeDialog } from '../../state/app.ts';
import { choosePaths } from '../../state/files.ts';
import { selectedRows } from '../../state/list.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Choice } from '../../ui/controls/Field.tsx';
import { Notice, type Tone } from '../../ui/controls/Notice.tsx';
import { baseName, counted } from '../../ui/format.ts';
import { FormatChoice, FreeTextChoice, IdentifiedChoice } from '../common/ExportChoices.tsx';
import { Progress, useJobRunner } from '../common/JobRunner.tsx';
import { useFreeText } from './free-text.ts';

const MOST_NAMED = 8;

const analysesOf = ({ signals }: RecordingRow): string[] => signals?.map(({ analysis }) => analysis) ?? [];
const isUnready = (row: RecordingRow): boolean =>
  analysesOf(row).includes('unfinished') || analysesOf(row).every((state) => state === 'none');

const CAUTIONS: [Tone, string, (row: RecordingRow) => boolean][] = [
  ['bad', 'The check failed. The export says so, and carries no signature.', ({ flaws }) => flaws.length > 0],
  ['warn', 'No finished analysis, so there will only be a row in the table.', isUnready],
  ['warn', 'The ROIs or roles have changed since the analysis.', (row) => analysesOf(row).includes('stale')],
  ['neutral', 'Findings still await the reviewer.', FINDING_FILTERS.open.admits],
  ['neutral', 'Not signed.', (row) => row.status !== 'signed' && row.flaws.length === 0 && !isUnready(row)],
];

function About({ tone, text, names }: { tone: Tone; text: string; names: string[] }): ReactNode {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return (
    names.length > 0 && (
      <Notice tone={tone}>
        <strong>{counted(names.length, 'recording')}:</strong> {text}
        <p className="muted small" title={more && names.join(', ')}>
          {names.slice(0, MOST_NAMED).join(', ') + more}
        </p>
      </Notice>
    )
  );
}

function Outcome({ rows, outcome }: { rows: RecordingRow[]; outcome: ExportOutcome }): ReactNode {
  const { reviews, summaryPath } = outcome;
  const remarks = new Map<string, { tone: Tone; names: string[] }>();
  const add = (tone: Tone, text: string, recordingId: string): unknown => {
    const name = rows.find(({ id }) => id === recordingId)?.name ?? '';
    return remarks.set(text, { tone, names: [...(remarks.get(text)?.names ?? []), name] });
  };
  for (const { recordingId, problem } of reviews)
    if (problem) add('bad', `Not exported. ${problem.cause} ${problem.remedy}`, recordingId);
  for (const { recordingId, warnings } of reviews)
    for (const warning of warnings) if (warning !== FREE_TEXT_WARNING) add('warn', warning, recordingId);
  const written = reviews.filter(({ paths }) => paths.length > 0).length;
  const table = baseName(summaryPath);
  return (
    <Dialog title="Exported" size="medium" onClose={closeDialog}>
      <Notice tone="good">
        Saved {written > 0 && `${counted(written, 'review')} and `}
        {table} in {summaryPath.slice(0, -table.length)}
      </Notice>
      {[...remarks].map(([text, remark]) => (
        <About key={text} text={text} {...remark} />
      ))}
    </Dialog>
  );
}

export function ExportManyDialog(): ReactNode {
  const [rows] = useState(selectedRows);
  const [format, setFormat] = useState<ExportFormat | undefined>('pdf');
  const [identified, setIdentified] = useState(false);
  const [dropFreeText, setDropFreeText] = useState(false);
  const [outcome, setOutcome] = useState<ExportOutcome>();
  const { progress, run } = useJobRunner();
  const mayKeepText = format !== undefined && !identified;
  const { done, freeText } = useFreeText(rows, mayKeepText ? format : undefined);
  const isLooking = mayKeepText && done < rows.length;
  if (outcome) return <Outcome rows={rows} outcome={outcome} />;

  async function save(): Promise<void> {
    const [directory] = await choosePaths('Export into a folder', 'folder');
    if (!directory) return;
    const request = { recordingIds: rows.map(({ id }) => id), format, directory, identified, dropFreeText };
    setOutcome((await run(() => call('exportReviews', request))).exported);
  }

  return (
    <Dialog
      title={`Export ${counted(rows.length, 'recording')}`}
      size="medium"
      onClose={closeDialog}
      footer={
        progress !== null ? (
          <Progress label="Exporting" value={progress} />
        ) : isLooking ? (
          <Progress label="Looking for free text" value={done / rows.length} />
        ) : (
          <span className="muted">With a summary table. No file is replaced.</span>
        )
      }
      action={{ label: 'Save in a folder…', disabled: isLooking && !dropFreeText, run: save }}
    >
      <fieldset className="columns" disabled={progress !== null}>
        <FormatChoice format={format} onChange={setFormat}>
          <Choice
            type="radio"
            name="format"
            label="Only the summary table"
            help={!format && 'A CSV file with one row for each recording and signal'}
            value={!format}
            onChange={() => setFormat(undefined)}
          />
        </FormatChoice>
        <div className="stack">
          <IdentifiedChoice value={identified} onChange={setIdentified} />
          {mayKeepText && (isLooking || freeText.length > 0) && (
            <FreeTextChoice freeText={freeText} drop={dropFreeText} onChange={setDropFreeText} />
          )}
          {CAUTIONS.map(([tone, text, fits]) => (
            <About key={text} tone={tone} text={text} names={rows.filter(fits).map(({ name }) => name)} />
          ))}
        </div>
      </fieldset>
    </Dialog>
  );
}
