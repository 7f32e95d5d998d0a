import { deflateSync, inflateSync } from 'node:zlib';
import type { Picture } from '../../shared/contract/recording.ts';
import type { Pin, Signature } from '../../shared/contract/review.ts';
import { withSourcePaths } from '../recording/spec.ts';
import type { ReportContent } from '../report/report-data.ts';
import { canonical, textDigest } from '../store/audit-chain.ts';

interface StoredContent extends Omit<ReportContent, 'picture' | 'review'> {
  picture: (Omit<Picture, 'rgba'> & { rgba: string }) | null;
  /** A version that was signed before there were pins has none. */
  review: Omit<ReportContent['review'], 'pins'> & { pins?: Pin[] };
}

/** The one canonical form that is signed. Paths are no part of it: a file may move, and is known by its hash. */
export function encodeContent({ recording, review, analyses, picture, wholeHashes, blinding }: ReportContent): string {
  const { version, details, roles, referenceOffsetS, intervals, pins, notes, signature } = review;
  const unplaced = { ...recording, spec: { files: [], options: {} } };
  const stored: StoredContent = {
    recording: withSourcePaths(
      unplaced,
      recording.sources.map((_, i) => `source-${i + 1}`),
    ),
    review: {
      version,
      details,
      roles,
      referenceOffsetS,
      intervals,
      pins,
      notes,
      signature: signature && { ...signature, seal: undefined },
    },
    analyses,
    picture: picture && { ...picture, rgba: deflateSync(picture.rgba).toString('base64') },
    wholeHashes,
    blinding,
  };
  return canonical(stored);
}

/** Null unless `text` is what this signature sealed. */
export function decodeContent(text: string | undefined, signature: Signature): ReportContent | null {
  if (text === undefined || textDigest(text) !== signature.seal?.content) return null;
  const { picture, review, ...rest }: StoredContent = JSON.parse(text);
  const unpacked = picture && {
    ...picture,
    rgba: inflateSync(Buffer.from(picture.rgba, 'base64'), { maxOutputLength: 4 * picture.width * picture.height }),
  };
  return { ...rest, review: { ...review, pins: review.pins ?? [], signature }, picture: unpacked };
}
