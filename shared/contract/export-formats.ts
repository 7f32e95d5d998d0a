// Apart from the API, so that the command line can list them without building every schema.
export const EXPORT_FORMATS = ['pdf', 'csv', 'intervals', 'json', 'edf', 'wfdb', 'fhir', 'bundle'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const EXPORT_ENDINGS: Record<ExportFormat, string> = {
  pdf: '.pdf',
  csv: '.csv',
  intervals: '.intervals.csv',
  json: '.json',
  edf: '.edf',
  wfdb: '.hea',
  fhir: '.fhir.json',
  bundle: '.pulsesift',
};

export const STALE_WARNING = 'The ROIs or roles have changed since this analysis.';

export const FREE_TEXT_WARNING =
  'This de-identified export keeps free text, which may identify someone. Read it, or drop it.';
