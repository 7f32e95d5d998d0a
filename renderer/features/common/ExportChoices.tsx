import type { ReactNode } from 'react';
import { EXPORT_FORMATS, type ExportFormat } from '../../../shared/contract/export-formats.ts';
import type { FreeText } from '../../../shared/contract/review.ts';
import { Choice } from '../../ui/controls/Field.tsx';
import './export-choices.css';

// What the export of one review and that of many both ask.

export const FORMATS: Record<ExportFormat, { label: string; help: string }> = {
  pdf: { label: 'PDF report', help: 'A one-page summary, then plots, decisions and methods' },
  csv: { label: 'CSV', help: 'One row for each window, with its findings' },
  intervals: { label: 'Beat intervals', help: 'A CSV file with each interval, and whether it counts as normal' },
  json: { label: 'JSON', help: 'Windows, beats, findings, figures and parameters' },
  edf: { label: 'EDF+', help: 'The chosen signal with its beats and findings' },
  wfdb: { label: 'WFDB', help: 'The chosen signal with beat kinds and findings' },
  fhir: { label: 'FHIR R4', help: 'A bundle of heart-rate observations' },
  bundle: { label: 'Review bundle', help: 'The whole review, to open on another computer' },
};

interface FormatProps {
  format: ExportFormat | undefined;
  onChange(format: ExportFormat): void;
  /** Further choices. */
  children?: ReactNode;
}

export function FormatChoice({ format, onChange, children }: FormatProps): ReactNode {
  return (
    <fieldset className="stack formats" aria-label="Format">
      {EXPORT_FORMATS.map((name) => (
        <Choice
          key={name}
          type="radio"
          name="format"
          label={FORMATS[name].label}
          help={format === name && FORMATS[name].help}
          value={format === name}
          onChange={() => onChange(name)}
        />
      ))}
      {children}
    </fieldset>
  );
}

export function IdentifiedChoice(props: { value: boolean; onChange(identified: boolean): void }): ReactNode {
  return (
    <Choice
      label="Include identifying details"
      help="Names, dates, file paths and the face. They are left out unless you tick this."
      {...props}
    />
  );
}

interface FreeTextProps {
  /** `of` names the recording, where there are several. */
  freeText: (FreeText & { of?: string })[];
  drop: boolean;
  onChange(drop: boolean): void;
}

export function FreeTextChoice({ freeText, drop, onChange }: FreeTextProps): ReactNode {
  return (
    <>
      <Choice
        label="Leave out all free text"
        help={drop ? 'No typed word leaves.' : 'Otherwise these words leave. Check that they identify nobody.'}
        value={drop}
        onChange={onChange}
      />
      {!drop && freeText.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
        <ul className="free-text small" aria-label="Free text that will leave" tabIndex={0}>
          {freeText.map(({ kind, text, of }) => (
            <li key={kind + text}>
              <span className="muted">{of ? `${kind} in ${of}` : kind}:</span> {text}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
