import type { Random } from '../../../shared/dsp/random.ts';

export const pick = <Item>(random: Random, items: readonly Item[]): Item => items[random.integer(items.length)];

export const happens = (random: Random, share: number): boolean => random.uniform() < share;

export const eitherSign = (random: Random): number => (happens(random, 0.5) ? 1 : -1);

/** One of the keys, each as often as its number says. */
export function drawn<Key extends string>(random: Random, shares: Record<Key, number>): Key {
  const entries = Object.entries(shares) as [Key, number][];
  let left = random.uniform() * entries.reduce((total, [, share]) => total + share, 0);
  for (const [key, share] of entries) {
    left -= share;
    if (left < 0) return key;
  }
  return entries[0][0];
}
