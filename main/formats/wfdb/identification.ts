import { headerStart, type StatedStart } from '../../files/stated-start.ts';

/** The base time may leave out its hours and minutes, and the date is `DD/MM/YYYY`. Both are local. */
export function wfdbStart(timeText = '', dateText = ''): StatedStart | null {
  if (!/^(\d+:){0,2}\d+(\.\d*)?$/.test(timeText)) return null;
  const timeOfDayS = timeText.split(':').reduce((total, part) => 60 * total + Number(part), 0);
  const [, day, month, year] = /^(\d+)\/(\d+)\/(\d{4})$/.exec(dateText) ?? [];
  return headerStart(timeOfDayS, year ? [Number(year), Number(month), Number(day)] : null);
}

const LABELLED = /\b(age|sex|(?:patient|subject)(?:[ _]?(?:id|name))?)>?\s*[:=]\s*([\p{L}\p{N}][\p{L}\p{N}_+-]*)/giu;
/** The first comment of the MIT-BIH records. */
const AGE_AND_SEX = /^#\s*(\d{1,3} [MF])\b/;
/** MIMIC names a record after its subject. */
const SUBJECT_IN_NAME = /^[ps]\d{5,6}(?=-\d{4}-)/;

/** A header has no field for the patient, but databases follow a few habits. */
export function wfdbPatient(record: string, comments: string[]): string {
  const facts = comments.flatMap((line) => [
    AGE_AND_SEX.exec(line)?.[1],
    ...Array.from(line.matchAll(LABELLED), (match) => match[2]),
  ]);
  return [SUBJECT_IN_NAME.exec(record)?.[0], ...facts].filter(Boolean).join(' ');
}
