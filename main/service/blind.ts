import type { Review } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';

export const BLIND_EXPORT_WARNING =
  'The review is blind, so the reference is left out. Sign it, or show the reference, to include it.';

/** Stops what would give the reference away. `what` starts a sentence. */
export function refuseWhileBlind({ blind }: Review, what: string): void {
  if (blind)
    throw new InputError({
      cause: `${what} would give away the reference of a blind review.`,
      remedy: 'Sign the review first, or show its reference, which the report will say.',
    });
}
