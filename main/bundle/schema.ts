import * as z from 'zod';
import { modalitySchema, parametersSchema, reasonCodeSchema } from '../../shared/contract/analysis.ts';
import { beatKindSchema, findingKindSchema, signsSchema } from '../../shared/contract/findings.ts';
import {
  alignmentSchema,
  channelRoleSchema,
  recordingSpecSchema,
  studyCodeSchema,
  wallClockSchema,
} from '../../shared/contract/recording.ts';
import {
  detailsSchema,
  editSchema,
  idSchema,
  indexSchema,
  intervalSchema,
  pinSchema,
} from '../../shared/contract/review.ts';
import { roiSchema } from '../../shared/contract/roi.ts';
import { spanSchema } from '../../shared/contract/time.ts';
import { FINDING_STATUSES } from '../../shared/review/finding-words.ts';

// A bundle comes from elsewhere, so everything in it is checked. Unknown fields pass: hashes cover them.

const text = z.string();
const number = z.number();
const times = z.array(number);
const roles = z.record(text, channelRoleSchema);
const hash = text.regex(/^[0-9a-f]{16,128}$/);
const span = spanSchema.loose();

const recording = z.looseObject({
  id: idSchema,
  spec: recordingSpecSchema,
  synthetic: z.boolean(),
  importedAt: text,
  studyCode: studyCodeSchema.optional(),
  durationS: number,
  startUnixS: number.nullable(),
  clock: wallClockSchema.optional(),
  alignment: alignmentSchema.optional(),
  sources: z
    .array(z.object({ path: text, kind: z.enum(['video', 'signals', 'reference']), format: text, bytes: number, hash }))
    .min(1),
  video: z
    .looseObject({
      width: number,
      height: number,
      frameRate: number,
      durationS: number,
      bitDepth: number,
      colours: z.array(text),
      codec: text,
      chapterStartsS: z.array(number).optional(),
      startUnixS: number.nullable(),
      warnings: z.array(text),
    })
    .nullable(),
  channels: z.array(
    z.looseObject({ id: text, name: text, unit: text, fs: number, samples: number, guessedRole: channelRoleSchema }),
  ),
  annotatedBeats: number,
  referenceSpan: spanSchema.nullable(),
  gaps: z.array(spanSchema),
  warnings: z.array(text),
});

const outcome = { heartRate: number.nullable(), beats: times, component: text.nullable() };

const estimate = span.extend({
  ...outcome,
  confidence: z.enum(['good', 'doubtful', 'withheld', 'unchecked']),
  reasonCode: reasonCodeSchema.nullable(),
  reason: text.nullable(),
  snr: number.nullable(),
  beatKinds: z.array(beatKindSchema).optional(),
  signs: signsSchema.loose().optional(),
  selectorsDisagree: z.boolean(),
  warnings: z.array(text),
});

const seal = z.object({
  content: hash,
  recording: hash,
  alignment: hash.optional(),
  analyses: z.record(text, z.object({ settings: hash, references: hash, waveforms: hash })),
});

/** By the part of a change's key before the slash. */
const REVIEW_VALUES: Record<string, z.ZodType> = {
  details: detailsSchema,
  roles,
  referenceOffsetS: number,
  blind: z.boolean(),
  version: number,
  signature: z.object({
    reviewer: text,
    at: text,
    version: number,
    analysisIds: z.array(text),
    statement: text,
    seal: seal.optional(),
  }),
  flaws: z.array(text),
  source: z.object({ path: text, hash }),
  roi: roiSchema.required(),
  interval: intervalSchema,
  pin: pinSchema,
  note: span.extend({ modality: modalitySchema, text }),
  decision: span.extend({
    ...outcome,
    analysisId: text,
    modality: modalitySchema,
    verdict: z.enum(['accepted', 'overruled', 'rejected']),
    beatsEdited: z.boolean(),
    formerBeats: times.optional(),
    reason: text.optional(),
    reviewer: text,
    at: text,
  }),
  finding: span.extend({
    id: idSchema,
    kind: findingKindSchema,
    text,
    analysisId: text,
    modality: modalitySchema,
    verdict: z.enum(['confirmed', 'dismissed', 'added']),
    relabel: findingKindSchema.nullable(),
    reviewer: text,
    at: text,
  }),
};

const change = z.object({ key: text, before: z.unknown(), after: z.unknown() }).refine(({ key, before, after }) => {
  const [kind] = key.split('/');
  return (
    !Object.hasOwn(REVIEW_VALUES, kind) ||
    [before, after].every((value) => value === null || REVIEW_VALUES[kind].safeParse(value).success)
  );
}, 'not a value of its kind');

const event = z.object({
  sequence: number,
  at: text,
  reviewer: text,
  action: z.enum([
    ...editSchema.options.map((option) => option.shape.kind.value),
    'import',
    'analyse',
    'relink',
    'undo',
    'redo',
    'sign',
    'reopen',
    'restore',
  ]),
  summary: text,
  changes: z.array(change),
  previousHash: text,
  hash: text,
});

const analysis = z.object({
  analysis: z.looseObject({
    id: idSchema,
    recordingId: idSchema,
    createdAt: text,
    productVersion: text,
    parameters: parametersSchema,
    rois: z.array(roiSchema),
    roles,
    inputHashes: z.array(text),
    windowCount: indexSchema.max(1e6),
    complete: z.boolean(),
  }),
  windows: z.array(
    z.object({
      index: indexSchema,
      estimate,
      evidence: z.unknown(),
      carry: times.nullable(),
      reference: z.looseObject({ heartRate: number.nullable(), beats: times.nullable() }),
      referenceKey: text,
    }),
  ),
  waveforms: z.array(
    z.object({
      index: indexSchema,
      component: text,
      header: z.object({ name: text, unit: text, startS: number, fs: number.positive(), scale: number }),
      samples: z.base64(),
    }),
  ),
});

const figure = z.object({ value: number, count: number, seconds: number }).nullable();
const decided = (kind: string): Record<string, z.ZodType> => ({
  decision: REVIEW_VALUES[kind].nullable(),
  earlierDecision: REVIEW_VALUES[kind].nullable(),
});

const variability = z.object({
  ...{ of: z.enum(['beats', 'pulses']), intervals: number, counted: number, countedS: number, leftOutShare: number },
  leftOut: z.record(text, number),
  episodes: z.array(span.extend({ kind: findingKindSchema })),
  figures: z
    .object({ meanNnMs: number, sdnnMs: number, rmssdMs: number, pnn50: number, sd1Ms: number, sd2Ms: number })
    .nullable(),
  bands: z
    .object({ lfMs2: number.nullable(), hfMs2: number, lfHfRatio: number.nullable(), seconds: number })
    .nullable(),
  ...{ reasonCode: text.nullable(), reason: text.nullable(), notes: z.array(text) },
});

const levels = z.object({ median: number, below: number.min(0), above: number.min(0), low: number, high: number });

const signedView = z.object({
  analysis: analysis.shape.analysis,
  windows: z.array(
    span.extend({
      ...decided('decision'),
      index: indexSchema,
      automatic: estimate,
      final: z.object(outcome),
      notes: z.array(text),
      attention: z.array(text),
    }),
  ),
  summary: z.object({
    ...{ windows: number, coverage: number, gapReasons: z.record(text, number) },
    ...{ meanBpm: figure, minBpm: figure, maxBpm: figure, sdnnMs: figure, rmssdMs: figure },
    variability: variability.optional(),
  }),
  findings: z.array(
    span.extend({
      ...decided('finding'),
      id: text,
      kind: findingKindSchema,
      text,
      status: z.enum(Object.keys(FINDING_STATUSES)),
    }),
  ),
  findingSearch: z.object({ lookedFor: z.boolean(), text }),
  combined: z.array(span).nullable(),
  strips: z.array(
    z.object({
      ...{ findingId: text.optional(), pinId: text.optional(), startS: number, fs: number.positive() },
      ...{ extreme: z.enum(['slowest', 'fastest']).optional(), window: indexSchema.optional() },
      leads: z.array(
        z.object({ name: text, unit: text, samples: z.array(number.nullable()), levels: levels.nullish() }),
      ),
    }),
  ),
});

const side = indexSchema.min(1).max(8192);

const signedContent = z.object({
  recording,
  review: z.object({
    details: detailsSchema,
    roles,
    intervals: z.array(intervalSchema),
    pins: z.array(pinSchema).optional(),
    notes: z.array(REVIEW_VALUES.note),
  }),
  analyses: z.array(signedView).min(1),
  picture: z.object({ timeS: number, width: side, height: side, rgba: z.base64() }).nullable(),
  wholeHashes: z.array(z.array(hash)).nullable(),
  blinding: z
    .object({ decisions: number, hidden: number, unseen: number, isSeenBeforeAnalysis: z.boolean() })
    .optional(),
});

/** It stays text, since its hash is of these very characters. */
function isSignedContent(content: string): boolean {
  try {
    return signedContent.safeParse(JSON.parse(content)).success;
  } catch {
    return false;
  }
}

export const BUNDLE_VERSION = 3;

export const bundleSchema = z.object({
  format: z.literal('pulsesift-review'),
  version: z.literal([1, 2, BUNDLE_VERSION]),
  flaws: z.array(text).default([]),
  signedVersions: z.array(z.object({ version: indexSchema, content: text.refine(isSignedContent) })).default([]),
  recording,
  events: z.array(event).min(1),
  analyses: z.array(analysis),
});
