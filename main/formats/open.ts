import { extname } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { checkLimit, LIMITS } from '../files/limits.ts';
import { foreignKindOf, PICTURE, refusalOf, strangerRefusal } from './content/foreign.ts';
import { asText, type Sample, sampleOf, unpacked } from './content/sample.ts';
import {
  DICOM,
  EDF,
  EXCEL,
  HDF5,
  isJson,
  MATLAB_4,
  MATLAB_5,
  matches,
  type Signature,
  VIDEO,
  WAV,
  XDF,
} from './content/signatures.ts';
import { openDicom } from './dicom.ts';
import { openEdf } from './edf/file.ts';
import { openExcel } from './excel/file.ts';
import { openHdf5 } from './hdf5/file.ts';
import { openJson } from './json.ts';
import { openMatlab, openMatlab4 } from './matlab/file.ts';
import { isOpenSignals, openSignalsOf } from './opensignals.ts';
import { openUbfcDump } from './rppg-references.ts';
import type { ReaderOptions, SignalFile } from './signal-file.ts';
import { headOf } from './table/lines.ts';
import { openTable } from './table/read.ts';
import { tableSignals } from './table/signals.ts';
import { openWav } from './wav.ts';
import { fileBeside, openAnnotations, openWfdb } from './wfdb/record.ts';
import { openXdf } from './xdf/file.ts';

type Reader = (path: string, options: ReaderOptions) => Promise<SignalFile>;

async function openText(path: string, options: ReaderOptions): Promise<SignalFile> {
  const { lines } = await headOf(path, options);
  return openTable(path, options, (table) =>
    isOpenSignals(lines) ? openSignalsOf(path, lines, table) : tableSignals(path, 'Table', table, options),
  );
}

/** The formats that their first bytes tell, whatever the file is called. */
const BY_CONTENT: [Signature, Reader][] = [
  [EDF, openEdf],
  [HDF5, openHdf5],
  [MATLAB_5, openMatlab],
  [MATLAB_4, openMatlab4],
  [EXCEL, (path, options) => openExcel(path, options, openText)],
  [DICOM, openDicom],
  [XDF, openXdf],
  [WAV, openWav],
];

/** Text that only its ending tells from a table. */
const TEXT_BY_ENDING: Record<string, Reader> = { '.hea': openWfdb, '.xmp': openUbfcDump };

/** For content that is not known: formats with no signature, and readers that can say what is wrong with the file. */
const BY_ENDING: Record<string, Reader> = {
  ...TEXT_BY_ENDING,
  '.atr': openAnnotations,
  '.qrs': openAnnotations,
  '.mat': openMatlab,
  '.edf': openEdf,
  '.bdf': openEdf,
  '.dat': openText,
  '.csv': openText,
  '.tsv': openText,
  '.txt': openText,
  '.gz': openText,
  '.json': openJson,
  '.h5': openHdf5,
  '.hdf5': openHdf5,
  '.dcm': openDicom,
};

/** Null for what may be a video. Throws for a kind of file that is known, and is not read. */
function readerOf(path: string, sample: Sample): Reader | null {
  const ending = extname(path).toLowerCase();
  // A WFDB signal file means nothing without its header, so naming one opens the record.
  const header = ['.dat', '.mat'].includes(ending) && fileBeside(path, 'hea');
  if (header) return () => openWfdb(header);
  const known = BY_CONTENT.find(([signature]) => matches(signature, sample));
  if (known) return known[1];
  if (BY_ENDING[ending] === openAnnotations) return openAnnotations;
  const foreign = foreignKindOf(sample);
  if (foreign) throw refusalOf(path, foreign);
  if (matches(VIDEO, sample) || matches(PICTURE.signature, sample)) return null;
  const text = asText(unpacked(sample) ?? sample);
  if (!text) return BY_ENDING[ending] ?? null;
  const isFlawedJson = ending === '.json' && /^\s*[[{]/m.test(text.start);
  return isJson(text) || isFlawedJson ? openJson : (TEXT_BY_ENDING[ending] ?? openText);
}

export async function isSignalFile(path: string): Promise<boolean> {
  return readerOf(path, await sampleOf(path)) !== null;
}

export async function openSignalFile(path: string, options: ReaderOptions = {}): Promise<SignalFile> {
  const sample = await sampleOf(path);
  const reader = readerOf(path, sample);
  if (!reader) {
    const remedy = 'A reference must be a file of samples, rates or beats.';
    throw (
      strangerRefusal(path, sample) ?? new InputError({ file: path, cause: 'It is a video or sound file.', remedy })
    );
  }
  const file = await reader(path, options);
  try {
    for (const { fs, samples } of file.channels) {
      checkLimit(path, 'sampling rate in Hz', fs, LIMITS.fs);
      checkLimit(path, 'number of samples', samples, LIMITS.samplesPerChannel);
      checkLimit(path, 'length in seconds', samples / fs, LIMITS.durationS);
    }
    return file;
  } catch (error) {
    await file.close();
    throw error;
  }
}
