import type { Recording } from '../../shared/contract/recording.ts';
import type { Details, ReviewedWindow } from '../../shared/contract/review.ts';
import { withSourcePaths } from '../recording/spec.ts';
import type { ReportData } from './report-data.ts';

export const ANONYMOUS: Details = { name: 'De-identified recording', patient: '' };

export const FREE_TEXT_WARNING =
  "Reviewers' names, notes and labels are kept, less the patient's name as entered. Check that they identify nobody else.";

/** Blanks each word of the patient's name wherever it stands as a word of its own. */
export function nameRemover(patients: string[]): (text: string) => string {
  const words = patients.flatMap((patient) => patient.match(/[\p{L}\p{M}\p{N}]{3,}|\p{Script=Han}{2}/gu) ?? []);
  if (words.length === 0) return (text) => text;
  const pattern = new RegExp(`(?<![\\p{Script=Latin}\\p{N}])(${words.join('|')})(?![\\p{Script=Latin}\\p{N}])`, 'giu');
  return (text) => text.replace(pattern, '[removed]');
}

export function deIdentifiedRecording(recording: Recording): Recording {
  const paths = recording.sources.map(
    ({ path }, i) => `source-${i + 1}${path.match(/\.[a-z][a-z0-9]{1,3}$/i)?.[0] ?? ''}`,
  );
  const spec = { ...recording.spec, options: { ...recording.spec.options, frameTimes: undefined } };
  // Warnings may quote a file's name.
  const named = recording.sources.map(({ path }) => path.split(/[\\/]/).at(-1)?.split('.')[0] ?? '').filter(Boolean);
  const harmless = (warnings: string[]): string[] =>
    warnings.filter((warning) => !named.some((name) => warning.includes(name)));
  const video = recording.video && {
    ...recording.video,
    startUnixS: null,
    warnings: harmless(recording.video.warnings),
  };
  return withSourcePaths(
    { ...recording, spec, video, importedAt: '', startUnixS: null, warnings: harmless(recording.warnings) },
    paths,
  );
}

/** The same report without the patient's name, dates, paths and face. A removed date is an empty string. */
export function deIdentified(data: ReportData): ReportData {
  const { review } = data;
  const clean = nameRemover([review.details.patient]);
  const undated = <One extends { at: string }>(decision: One | null): One | null => decision && { ...decision, at: '' };
  const cleanWindow = (window: ReviewedWindow): ReviewedWindow => ({
    ...window,
    decision: undated(window.decision),
    earlierDecision: undated(window.earlierDecision),
    notes: window.notes.map(clean),
  });
  return {
    productVersion: data.productVersion,
    recording: deIdentifiedRecording(data.recording),
    review: {
      ...review,
      details: ANONYMOUS,
      rois: [],
      decisions: [],
      findingDecisions: [],
      notes: review.notes.map((note) => ({ ...note, text: clean(note.text) })),
      intervals: review.intervals.map((interval) => ({ ...interval, label: clean(interval.label) })),
      signature: review.signature && { ...review.signature, at: '', statement: clean(review.signature.statement) },
    },
    analyses: data.analyses.map((entry) => ({
      ...entry,
      analysis: {
        ...entry.analysis,
        createdAt: '',
        rois: entry.analysis.rois.map((roi) => ({ ...roi, name: clean(roi.name) })),
      },
      windows: entry.windows.map(cleanWindow),
      findings: entry.findings.map((finding) => ({
        ...finding,
        decision: undated(finding.decision),
        earlierDecision: undated(finding.earlierDecision),
      })),
    })),
    audit: {
      ...data.audit,
      events: data.audit.events.map((event) => ({ ...event, at: '', summary: clean(event.summary), changes: [] })),
    },
    picture: null,
    exportedAt: '',
  };
}
