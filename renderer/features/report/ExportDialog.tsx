import { type ReactNode, useState } from 'react';
import { EXPORT_FORMATS, type ExportFormat, FREE_TEXT_WARNING } from '../../../shared/contract/export-formats.ts';
import type { FreeText } from '../../../shared/contract/review.ts';
import { call } from '../../service/call.ts';
import { useQuery } from '../../service/query.ts';
import { analysisName } from '../../state/analysis.ts';
import { closeDialog, useApp } from '../../state/app.ts';
import { chooseSavePath } from '../../state/files.ts';
import { BUNDLE_EXTENSION } from '../../state/library.ts';
import { coveredAnalyses } from '../../state/review/covered.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { toast } from '../../state/toast.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Choice } from '../../ui/controls/Field.tsx';
import { Warnings } from '../../ui/controls/Notice.tsx';
import { baseName } from '../../ui/format.ts';
import { ReportPreview } from './PdfPreview.tsx';
import './report.css';

const FORMATS: Record<ExportFormat, { label: string; help: string; extension: string }> = {
  pdf: { label: 'PDF report', help: 'A one-page summary, then plots, decisions and methods', extension: '.pdf' },
  csv: { label: 'CSV', help: 'One row for each window, with its findings', extension: '.csv' },
  intervals: {
    label: 'Beat intervals',
    help: 'A CSV file with each interval, and whether it counts as normal',
    extension: '.intervals.csv',
  },
  json: { label: 'JSON', help: 'Windows, beats, findings, figures and parameters', extension: '.json' },
  edf: { label: 'EDF+', help: 'The chosen signal with its beats and findings', extension: '.edf' },
  wfdb: { label: 'WFDB', help: 'The chosen signal with beat kinds and findings', extension: '.hea' },
  fhir: { label: 'FHIR R4', help: 'A bundle of heart-rate observations', extension: '.fhir.json' },
  bundle: {
    label: 'Review bundle',
    help: 'The whole review, to open on another computer',
    extension: BUNDLE_EXTENSION,
  },
};

const isNotShownAbove = (warning: string): boolean => warning !== FREE_TEXT_WARNING;

interface FreeTextProps {
  freeText: FreeText[];
  drop: boolean;
  onChange(drop: boolean): void;
}

function FreeTextChoice({ freeText, drop, onChange }: FreeTextProps): ReactNode {
  return (
    <>
      <Choice
        label="Leave out all free text"
        help={drop ? 'No typed word leaves.' : 'Otherwise these words leave. Check that they identify nobody.'}
        value={drop}
        onChange={onChange}
      />
      {!drop && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
        <ul className="free-text small" aria-label="Free text that will leave" tabIndex={0}>
          {freeText.map(({ kind, text }) => (
            <li key={kind + text}>
              <span className="muted">{kind}:</span> {text}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

export function ExportDialog(): ReactNode {
  const state = useRecording();
  const { recording, review, analyses, flaws, studyCode } = state;
  const catalogue = useApp((app) => app.catalogue);
  const [dropFreeText, setDropFreeText] = useState(false);
  const [format, setFormat] = useState<ExportFormat>('pdf');
  const [identified, setIdentified] = useState(false);
  const covered = coveredAnalyses(useReview.getState());
  const request = { recordingId: recording.id, analysisIds: covered.map(({ id }) => id), identified, dropFreeText };
  const { value: preview, problem } = useQuery('previewReport', request, analyses);
  const { value: freeText } = useQuery('listFreeText', identified ? null : { ...request, format, dropFreeText: false });
  const standing =
    flaws.length > 0
      ? 'The check of this review failed.'
      : review.signature
        ? `Signed by ${review.signature.reviewer}, version ${review.version}.`
        : 'This review is not signed.';

  async function run(): Promise<void> {
    const { label, extension } = FORMATS[format];
    // A file's name can identify a patient as well as its content can.
    const name = identified ? review.details.name.replace(/[^\p{L}\p{N}]+/gu, '_') : studyCode.replaceAll('-', '_');
    const path = await chooseSavePath(`Save: ${label}`, name + extension);
    if (!path) return;
    const { paths, warnings } = await call('exportReview', { ...request, format, path });
    closeDialog();
    toast(`Saved ${paths.map(baseName).join(', ')}.`, 'good');
    for (const warning of warnings.filter(isNotShownAbove))
      if (!preview?.warnings.includes(warning)) toast(warning, 'warn');
  }

  return (
    <Dialog
      title="Export"
      size="wide"
      onClose={closeDialog}
      footer={
        <span className="muted">
          {standing} Covers {covered.map((analysis) => analysisName(catalogue, state, analysis)).join(' and ')}.
        </span>
      }
      action={{ label: 'Save…', disabled: !identified && !freeText, run }}
    >
      <div className="export">
        <div className="stack export-options">
          <fieldset className="stack" aria-label="Format">
            {EXPORT_FORMATS.map((name) => (
              <Choice
                key={name}
                type="radio"
                name="format"
                label={FORMATS[name].label}
                help={format === name && FORMATS[name].help}
                value={format === name}
                onChange={() => setFormat(name)}
              />
            ))}
          </fieldset>
          <Choice
            label="Include identifying details"
            help="Names, dates, file paths and the face. They are left out unless you tick this."
            value={identified}
            onChange={setIdentified}
          />
          {freeText && freeText.length > 0 && (
            <FreeTextChoice freeText={freeText} drop={dropFreeText} onChange={setDropFreeText} />
          )}
          <Warnings
            warnings={[
              ...(covered.some(({ stale }) => stale) ? ['The ROIs or roles have changed since this analysis.'] : []),
              ...(preview?.warnings.filter(isNotShownAbove) ?? []),
            ]}
          />
        </div>
        <ReportPreview pdf={preview?.pdf} problem={problem} />
      </div>
    </Dialog>
  );
}
