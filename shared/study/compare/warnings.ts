import { counted, percent } from '../../text/format.ts';
import { groupBy, someOf } from '../findings.ts';
import { type Comparison, isBound, type Variant } from './conditions.ts';
import { labelOf } from './names.ts';

const variantLabel = (variant: Variant): string => labelOf({ ...variant, selector: undefined });

/** One sentence or two for each thing that the methods said, with whom it concerns and how often. */
export function methodWarnings({ rows, notices }: Comparison): string[] {
  return [...groupBy(notices, ({ modality }) => modality)].flatMap(([modality, said]) => {
    // Each window has one upper bound for each variant.
    const windows = groupBy(
      rows.filter((row) => row.modality === modality && isBound(row)),
      variantLabel,
    );
    return [...groupBy(said, ({ text }) => text)].map(([text, own]) => {
      const labels = [...new Set(own.map(variantLabel))];
      const names = [...new Set(own.map(({ subject }) => subject))];
      const subjects = `${counted(names.length, 'subject')} (${someOf(names, ', ')})`;
      if (own[0].windows === null) return `Not run on ${subjects}: ${someOf(labels, '; ')}. ${text}`;
      const warned = own.reduce((total, notice) => total + Number(notice.windows), 0);
      const all = labels.reduce((total, label) => total + (windows.get(label)?.length ?? 0), 0);
      const under = labels.length > 1 && labels.length === windows.size ? 'every condition' : someOf(labels, '; ');
      const share = warned < all / 100 ? 'under 1%' : percent(warned / all);
      return `In ${share} of all windows, from ${subjects}, under ${under}: ${text}`;
    });
  });
}
