import { randomUUID } from 'node:crypto';
import { overlaps } from '../../../shared/beats/spans.ts';
import type { ReviewedWindow } from '../../../shared/contract/review.ts';
import { isStanding, statusText } from '../../../shared/review/finding-words.ts';
import { studyCodeOf } from '../../../shared/review/study-code.ts';
import { startIso } from '../../../shared/time/start.ts';
import type { ReportData, ReportedAnalysis } from '../report-data.ts';
import { flawsText, MODALITY_NAMES, spanText, statusOf } from '../wording.ts';

const TERMINOLOGY = 'http://terminology.hl7.org/CodeSystem';
const STUDY_CODES = 'urn:pulsesift:study-code';
const ABSENT = 'http://hl7.org/fhir/StructureDefinition/data-absent-reason';

function timeOf(window: ReviewedWindow, recording: ReportData['recording']): object {
  const [start, end] = [window.start, window.end].map((timeS) => startIso(recording, timeS));
  return { effectivePeriod: start ? { start, end } : { extension: [{ url: ABSENT, valueCode: 'unknown' }] } };
}

function observation(
  window: ReviewedWindow,
  { analysis: { parameters }, findings, findingSearch }: ReportedAnalysis,
  data: ReportData,
  subject: string,
): object {
  const { heartRate } = window.final;
  const isVouchedFor =
    data.review.signature !== null &&
    !(window.caution && heartRate !== null) &&
    (window.decision !== null || !['doubtful', 'unchecked'].includes(window.automatic.confidence));
  return {
    resourceType: 'Observation',
    status: isVouchedFor ? 'final' : 'preliminary',
    category: [
      { coding: [{ system: `${TERMINOLOGY}/observation-category`, code: 'vital-signs', display: 'Vital Signs' }] },
    ],
    code: { coding: [{ system: 'http://loinc.org', code: '8867-4', display: 'Heart rate' }], text: 'Heart rate' },
    subject: { reference: subject },
    ...timeOf(window, data.recording),
    ...(heartRate === null
      ? {
          dataAbsentReason: {
            coding: [{ system: `${TERMINOLOGY}/data-absent-reason`, code: 'error' }],
            text: window.caution ?? window.automatic.reason ?? 'No rate',
          },
        }
      : {
          valueQuantity: {
            value: Number(heartRate.toFixed(1)),
            unit: 'beats/minute',
            system: 'http://unitsofmeasure.org',
            code: '/min',
          },
        }),
    method: {
      text: `${MODALITY_NAMES[parameters.modality]}, ${parameters.method}, Pulsesift ${data.productVersion} (research software, not a medical device)`,
    },
    note: [
      {
        text: `Window ${spanText(window)} of the ${data.recording.synthetic ? 'synthetic ' : ''}recording: ${statusOf(window)}.`,
      },
      ...(data.flaws.length > 0 ? [{ text: flawsText(data) }] : []),
      ...(window.caution ? [{ text: window.caution }] : []),
      ...(findingSearch.lookedFor ? [] : [{ text: findingSearch.text }]),
      ...findings
        .filter((finding) => isStanding(finding) && overlaps(finding, window))
        .map((finding) => ({ text: `Finding at ${spanText(finding)}, ${statusText(finding)}: ${finding.text}` })),
    ],
  };
}

/** An R4 collection with one observation for each window that was not rejected. */
export function fhirBundle(data: ReportData): string {
  const entry = (resource: object): { fullUrl: string; resource: object } => ({
    fullUrl: `urn:uuid:${randomUUID()}`,
    resource,
  });
  const { patient: name } = data.review.details;
  const patient = entry({
    resourceType: 'Patient',
    identifier: [{ system: STUDY_CODES, value: studyCodeOf(data.recording) }],
    active: true,
    ...(name ? { name: [{ text: name }] } : {}),
  });
  const observations = data.analyses.flatMap((analysis) =>
    analysis.windows
      .filter(({ decision }) => decision?.verdict !== 'rejected')
      .map((window) => entry(observation(window, analysis, data, patient.fullUrl))),
  );
  return `${JSON.stringify({ resourceType: 'Bundle', type: 'collection', entry: [patient, ...observations] }, null, 1)}\n`;
}
