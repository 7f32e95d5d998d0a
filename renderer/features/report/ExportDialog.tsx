import { type ReactNode, useState } from 'react';
import {
  EXPORT_ENDINGS,
  type ExportFormat,
  FREE_TEXT_WARNING,
  STALE_WARNING,
} from '../../../shared/contract/export-formats.ts';
import { fileStemOf } from '../../../shared/review/study-code.ts';
import { call } from '../../service/call.ts';
import { useQuery } from '../../service/query.ts';
import { analysisName } from '../../state/analysis.ts';
import { closeDialog, useApp } from '../../state/app.ts';
import { chooseSavePath } from '../../state/files.ts';
import { coveredAnalyses } from '../../state/review/covered.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { toast } from '../../state/toast.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Warnings } from '../../ui/controls/Notice.tsx';
import { baseName } from '../../ui/format.ts';
import { FORMATS, FormatChoice, FreeTextChoice, IdentifiedChoice } from '../common/ExportChoices.tsx';
import { ReportPreview } from './PdfPreview.tsx';
import './report.css';

const isNotShownAbove = (warning: string): boolean => warning !== FREE_TEXT_WARNING;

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
    const stem = fileStemOf({ name: review.details.name, studyCode }, identified);
    const path = await chooseSavePath(`Save: ${FORMATS[format].label}`, stem + EXPORT_ENDINGS[format]);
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
          <FormatChoice format={format} onChange={setFormat} />
          <IdentifiedChoice value={identified} onChange={setIdentified} />
          {freeText && freeText.length > 0 && (
            <FreeTextChoice freeText={freeText} drop={dropFreeText} onChange={setDropFreeText} />
          )}
          <Warnings
            warnings={[
              ...(covered.some(({ stale }) => stale) ? [STALE_WARNING] : []),
              ...(preview?.warnings.filter(isNotShownAbove) ?? []),
            ]}
          />
        </div>
        <ReportPreview pdf={preview?.pdf} problem={problem} />
      </div>
    </Dialog>
  );
}
