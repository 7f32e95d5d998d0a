import { extname } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { asText, type Sample, unpacked } from './sample.ts';
import { matches, type Signature, VIDEO, VIDEO_ENDING, zipWith } from './signatures.ts';

/** A kind of file that people will try, and that is not read. */
export interface Foreign {
  signature: Signature;
  name: string;
  remedy: string;
}

const AS_TABLE = 'Save the samples as a CSV table, with a column of times.';
const AS_XLSX = 'Save it as .xlsx or CSV, without a password.';
const ORIGINAL = 'Choose the recording itself: a video, or a file of samples.';
const FROM_PYTHON = 'Save the samples from Python as CSV or HDF5, with a column of times.';
const UNPACK = 'Unpack it, and choose the recording inside.';

const kind = (signature: Signature, name: string, remedy: string): Foreign => ({ signature, name, remedy });

const VITAL = {
  name: 'a VitalDB recording (.vital)',
  remedy: "Export its tracks as CSV from Vital Recorder, or with Python's vitaldb package.",
};

/** For binary files whose first bytes say too little. */
const BY_ENDING: Record<string, Omit<Foreign, 'signature'>> = {
  '.acq': {
    name: 'a BIOPAC AcqKnowledge file (.acq)',
    remedy:
      'Save it from AcqKnowledge as .mat, EDF or text, or convert it with acq2mat from the Python package bioread.',
  },
  '.adicht': { name: 'a LabChart file (.adicht)', remedy: 'Export it from LabChart as MATLAB or text.' },
  '.sbem': { name: "a Movesense sensor's raw log (.sbem)", remedy: "Convert it to JSON with Movesense's sbem2json." },
  '.fif': { name: 'an MNE file (.fif)', remedy: 'Export it as EDF with mne.export.export_raw.' },
  '.vital': VITAL,
};

const BINARY = [
  kind(/^%PDF-/, 'a PDF document', ORIGINAL),
  kind(/^\xd0\xcf\x11\xe0/, 'an Office file of the old kind, such as .xls, or one with a password', AS_XLSX),
  kind(zipWith('xl/workbook.bin'), 'a binary Excel workbook (.xlsb)', AS_XLSX),
  kind(zipWith('opendocument.spreadsheet'), 'an OpenDocument spreadsheet', AS_XLSX),
  kind(zipWith('Index/Document.iwa'), 'an Apple Numbers or Pages document', AS_XLSX),
  kind(zipWith('word/document.xml'), 'a Word document', ORIGINAL),
  kind(zipWith('ppt/presentation.xml'), 'a PowerPoint presentation', ORIGINAL),
  kind(zipWith('.npy'), 'a NumPy archive (.npz)', FROM_PYTHON),
  kind(/^PK(\x03\x04|\x05\x06)/, 'a zip archive', UNPACK),
  kind(/^(7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd|.{257}ustar[\0 ])/s, 'an archive', UNPACK),
  kind(/^\x93NUMPY/, 'a NumPy array (.npy)', FROM_PYTHON),
  kind(/^\x80([\x02\x03][(\]}c]|[\x04\x05]\x95)/, 'a Python pickle', FROM_PYTHON),
  kind(/^PAR1\x15/, 'a Parquet table', AS_TABLE),
  kind(/^ARROW1\0/, 'an Arrow or Feather table', AS_TABLE),
  kind(/^(RD[XA][23]\n|X\n\0\0\0[\x02\x03])/, 'an R data file', 'Save the samples with write.csv.'),
  kind(/^SQLite format 3\0/, 'an SQLite database', AS_TABLE),
  kind(/^CDF[\x01\x02\x05]/, 'a classic NetCDF file', 'Convert it to HDF5 with nccopy -k nc4.'),
  kind(/^TDSm.\0/s, 'a LabVIEW TDMS file', AS_TABLE),
  kind(/^GDF [12]\.\d/, 'a GDF file', "Convert it with BioSig's save2gdf -f=EDF."),
  kind(/^.{16}SCPECG/s, 'an SCP-ECG file', "Convert it with BioSig's save2gdf -f=EDF."),
  kind(/^ISHNE1\.0/, 'an ISHNE Holter file', 'Export it as EDF from the Holter software.'),
  kind(/^[\x0c\x0e].{7}\.FIT/s, 'a FIT activity file', AS_TABLE),
  kind(/^VITA.\0\0\0/s, VITAL.name, VITAL.remedy),
  kind(
    /^(ID3[\x02-\x04]|fLaC[\0\x80]|FORM.{4}AIF|#!AMR|caff\0)/s,
    'a sound file',
    'If it holds an ECG, convert it to WAV.',
  ),
  kind(/^(MZ.\0|\x7fELF)/s, 'a program', ORIGINAL),
  kind(/^L\0\0\0\x01\x14\x02/, 'a Windows shortcut', 'Choose the file that it points to.'),
  kind(/^\0\x05\x16\x07/, 'the notes that macOS keeps beside a file', 'Choose the file of the same name without "._".'),
];

const TEXT = [
  kind(/^\s*(#EXTM3U|ffconcat |\[playlist\]|(<\?xml[^>]*>\s*)?<MPD)/, 'a playlist', 'Choose the video itself.'),
  kind(/^version https:\/\/git-lfs/, 'a Git LFS pointer, and not the file itself', 'Fetch it with git lfs pull.'),
  kind(/^\s*<(!doctype html|html)/i, 'a web page', 'If it was meant to be a recording, download it again.'),
  kind(/^\s*<\?xml.*<(AnnotatedECG|RestingECG|restingecgdata)/s, 'an ECG in XML', 'Export it as DICOM, EDF or CSV.'),
  kind(/^\s*<\?xml/, 'an XML document', AS_TABLE),
  kind(/^\{\\rtf/, 'a document in rich text', 'Save it as plain text.'),
  kind(/^Brain ?Vision Data Exchange/, 'a BrainVision header', 'Export the recording as EDF.'),
];

/** An animated PNG and a stream of JPEGs start in the same way, and are videos. */
export const PICTURE = kind(
  /^(\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|.{4}ftyp(hei[cx]|mif1|avif))/s,
  'a single picture',
  'If it is one of the frames of a video, choose their folder.',
);

export function foreignKindOf(sample: Sample): Foreign | undefined {
  const inner = unpacked(sample);
  if (inner) return foreignKindOf(inner) ?? (asText(inner) ? undefined : kind(/^/, 'packed with gzip', UNPACK));
  const text = asText(sample);
  return (
    BINARY.find(({ signature }) => matches(signature, sample)) ??
    (text ? TEXT.find(({ signature }) => matches(signature, text)) : undefined)
  );
}

export function refusalOf(file: string, foreign?: Omit<Foreign, 'signature'>): InputError {
  return new InputError({
    file,
    cause: foreign
      ? `It seems to be ${foreign.name}, which is not read as a recording.`
      : 'It is neither a video nor a kind of signal file that is read.',
    remedy: foreign?.remedy ?? 'Export it as EDF or as a CSV table from the program that wrote it.',
  });
}

/** For a file that no reader has taken. Null if it is meant to be a video, since ffmpeg's complaint then says more. */
export function strangerRefusal(file: string, sample: Sample): InputError | null {
  if (sample.start === '') return new InputError({ file, cause: 'It is empty.', remedy: 'Export it again.' });
  if (matches(PICTURE.signature, sample)) return refusalOf(file, PICTURE);
  return matches(VIDEO, sample) || VIDEO_ENDING.test(file)
    ? null
    : refusalOf(file, BY_ENDING[extname(file).toLowerCase()]);
}
