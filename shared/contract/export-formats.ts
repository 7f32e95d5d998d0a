// Apart from the API, so that the command line can list them without building every schema.
export const EXPORT_FORMATS = ['pdf', 'csv', 'intervals', 'json', 'edf', 'wfdb', 'fhir', 'bundle'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const FREE_TEXT_WARNING =
  'This de-identified export keeps free text, which may identify someone. Read it, or drop it.';
