import { readFile, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { Recording } from '../../shared/contract/recording.ts';
import { InputError } from '../../shared/errors.ts';
import { studyCodeOf } from '../../shared/review/study-code.ts';
import { onFile } from '../files/errors.ts';
import { withSourcePaths } from '../recording/spec.ts';
import { presentFlaws } from '../signature/check.ts';
import type { StoredReview } from '../store/stored-review.ts';
import { BUNDLE_VERSION, bundleSchema } from './schema.ts';

// On disk a bundle is gzipped JSON, so it has no paths to unpack.

const MAX_BYTES = 500_000_000;

/** `flaws` are those that the review was known to have when it was exported. */
export function encodeBundle(
  { recording, events, analyses, signedVersions }: StoredReview,
  flaws: string[],
): Promise<Uint8Array> {
  const json = JSON.stringify({
    format: 'pulsesift-review',
    version: BUNDLE_VERSION,
    studyCode: studyCodeOf(recording),
    flaws,
    recording,
    events,
    signedVersions,
    analyses: analyses.map((entry) => ({
      ...entry,
      waveforms: entry.waveforms.map((waveform) => ({
        ...waveform,
        samples: Buffer.from(waveform.samples).toString('base64'),
      })),
    })),
  });
  return promisify(gzip)(json);
}

/** Bare names, which the app shows as missing and never opens before the user relinks them. */
function unlinked(recording: Recording): Recording {
  const bare = (path: string): string => path.split(/[\\/]/).at(-1) || 'source';
  const { options } = recording.spec;
  const spec = {
    ...recording.spec,
    options: { ...options, frameTimes: options.frameTimes && bare(options.frameTimes) },
  };
  return withSourcePaths(
    { ...recording, spec },
    recording.sources.map(({ path }) => bare(path)),
  );
}

/** What a library could not even hold. */
function damageOf({ recording, events, analyses, signedVersions }: StoredReview): string | null {
  if (new Set(events.map(({ sequence }) => sequence)).size < events.length) return 'It holds an audit event twice.';
  if (new Set(signedVersions.map(({ version }) => version)).size < signedVersions.length)
    return 'It holds a signed version twice.';
  if (new Set(analyses.map(({ analysis }) => analysis.id)).size < analyses.length) return 'It holds an analysis twice.';
  for (const { analysis, windows } of analyses) {
    if (analysis.recordingId !== recording.id) return 'It holds an analysis of another recording.';
    if (windows.some(({ index }, i) => index >= analysis.windowCount || index <= windows[i - 1]?.index))
      return 'Its windows are out of order.';
  }
  return null;
}

const ASK_AGAIN = 'Ask for a fresh export of the review.';

/** Reads a bundle without checking its trail or signature. `knownFlaws` are those that it was exported with. */
export async function parseBundle(file: string): Promise<{ bundle: StoredReview; knownFlaws: string[] }> {
  const refuse = (cause: string, remedy = ASK_AGAIN): InputError => new InputError({ file, cause, remedy });
  const notABundle = `It is not a whole review bundle of at most ${MAX_BYTES / 1e6} MB.`;
  if ((await onFile(file, () => stat(file))).size > MAX_BYTES) throw refuse(notABundle);
  const packed = await onFile(file, () => readFile(file));
  let json: { version?: unknown } | null;
  try {
    json = JSON.parse((await promisify(gunzip)(packed, { maxOutputLength: MAX_BYTES })).toString());
  } catch {
    throw refuse(notABundle);
  }
  if (Number(json?.version) > BUNDLE_VERSION) throw refuse('A newer Pulsesift wrote it.', 'Update Pulsesift.');
  const parsed = bundleSchema.safeParse(json);
  if (!parsed.success) throw refuse(`It is damaged at ${parsed.error.issues[0].path.join('.') || 'its top level'}.`);
  const bundle: StoredReview = {
    recording: unlinked(parsed.data.recording),
    events: parsed.data.events,
    signedVersions: parsed.data.signedVersions,
    analyses: parsed.data.analyses.map((entry) => ({
      ...entry,
      waveforms: entry.waveforms.map((waveform) => ({ ...waveform, samples: Buffer.from(waveform.samples, 'base64') })),
    })),
  };
  const damage = damageOf(bundle);
  if (damage) throw refuse(damage);
  return { bundle, knownFlaws: parsed.data.flaws };
}

/** One that was altered on its way is refused. One that was exported with its flaws opens, and goes on showing them. */
export async function readBundle(file: string): Promise<StoredReview> {
  const { bundle, knownFlaws } = await parseBundle(file);
  const flaws = knownFlaws.length > 0 ? [] : presentFlaws(bundle);
  if (flaws.length > 0)
    throw new InputError({ file, cause: `Its check failed. ${flaws.join(' ')}`, remedy: ASK_AGAIN });
  return bundle;
}
