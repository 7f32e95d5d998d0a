import type { AuditEvent, Signature } from '../../shared/contract/review.ts';
import { keyOf, type ReviewValues, replay, reviewOf } from '../../shared/review/state.ts';
import { brokenAt, digest, textDigest } from '../store/audit-chain.ts';
import type { Database } from '../store/database.ts';
import { type StoredReview, storedReview } from '../store/stored-review.ts';
import { alignmentDigest, analysisDigests, recordingDigest, resultsDigest } from './seal.ts';

// A flaw goes into de-identified exports too, so it quotes nothing.

type Flaws = (string | false)[];

/** The key under which a trail keeps flaws that could no longer be seen: after a reopening, or in a copy. */
export const EARLIER_FLAWS = 'flaws';

const WHILE_LOCKED: AuditEvent['action'][] = ['relink', 'restore'];
const ALTERED = {
  settings: 'The method or parameters of an analysis were altered.',
  references: 'The reference was altered after it was signed.',
  waveforms: 'A waveform was altered after it was signed.',
};

const fileName = (path: string): string | undefined => path.split(/[\\/]/).at(-1);

/** The trail has the start that was asked for, which an analysis moves past an empty beginning. */
const asRequested = (parameters: object): string => digest({ ...parameters, fromS: undefined });

/** The trail records each source and each analysis's parameters, in every format. */
function againstTrail({ recording, analyses }: StoredReview, values: ReviewValues): Flaws {
  const isAltered = recording.sources.some(({ path, hash }, i) => {
    const logged = values.get(keyOf.source(i)) as { path: string; hash: string } | undefined;
    return logged?.hash !== hash || fileName(logged.path) !== fileName(path);
  });
  return [
    isAltered && 'The name or hash of a source file was altered.',
    ...analyses.flatMap((stored): Flaws => {
      const { id, parameters } = stored.analysis;
      const results = values.get(keyOf.results(id));
      return [
        asRequested(values.get(keyOf.analysis(id)) ?? {}) !== asRequested(parameters) && ALTERED.settings,
        Boolean(results) &&
          results !== resultsDigest(stored.windows) &&
          'The results were altered after they were signed.',
      ];
    }),
  ];
}

function ofSignedVersions({ events, signedVersions }: StoredReview): Flaws {
  const sealed = events
    .flatMap(({ action, changes }) => (action === 'sign' ? changes : []))
    .flatMap(({ key, after }) => (key === 'signature' && (after as Signature).seal ? (after as Signature) : []));
  const isKept = ({ version, seal }: Signature): boolean =>
    signedVersions.some((stored) => stored.version === version && textDigest(stored.content) === seal?.content);
  return [
    !sealed.every(isKept) && 'A signed version was altered or removed.',
    signedVersions.length > sealed.length && 'The audit trail has lost a signature.',
  ];
}

function ofSignature({ recording, events, analyses }: StoredReview, { analysisIds, seal }: Signature): Flaws {
  const since = events.slice(events.findLastIndex(({ action }) => action === 'sign') + 1);
  return [
    since.some(({ action }) => !WHILE_LOCKED.includes(action)) && 'The review was edited while it was signed.',
    seal !== undefined &&
      seal.recording !== recordingDigest(recording) &&
      "The recording's description was altered after it was signed.",
    seal?.alignment !== undefined &&
      seal.alignment !== alignmentDigest(recording) &&
      "The recording's clock or alignment was altered after it was signed.",
    ...analysisIds.flatMap((id): Flaws => {
      const stored = analyses.find(({ analysis }) => analysis.id === id);
      if (!stored) return ['A signed analysis was removed.'];
      if (!seal) return [];
      const digests = analysisDigests(stored);
      const parts = Object.keys(ALTERED) as (keyof typeof ALTERED)[];
      return parts.map((part) => digests[part] !== seal.analyses[id]?.[part] && ALTERED[part]);
    }),
  ];
}

/** What is wrong with a review as it is now. A signature is held to the rule under which it was made. */
export function presentFlaws(stored: StoredReview): string[] {
  const broken = brokenAt(stored.events);
  const values = replay(stored.events);
  const { signature } = reviewOf(values);
  const flaws: Flaws = [
    broken !== null && `The audit trail was altered at event ${broken}.`,
    !values.get('details') && 'The audit trail does not start with an import.',
    ...againstTrail(stored, values),
    ...ofSignedVersions(stored),
    ...(signature ? ofSignature(stored, signature) : []),
  ];
  return [...new Set(flaws.filter((flaw) => flaw !== false))];
}

/** Those, and the ones that its trail has recorded. */
export function flawsOf(stored: StoredReview): string[] {
  const earlier = (replay(stored.events).get(EARLIER_FLAWS) ?? []) as string[];
  return [...new Set([...earlier, ...presentFlaws(stored)])];
}

export function flawsInLibrary(database: Database, recordingId: string): string[] {
  try {
    return database.transaction(() => flawsOf(storedReview(database, recordingId)))();
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof TypeError)
      return ['Part of the stored review cannot be read.'];
    throw error;
  }
}
