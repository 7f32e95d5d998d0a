import type { Settings } from '../../shared/contract/api.ts';
import type { StudyDesign } from '../../shared/contract/study.ts';
import { checkDesign } from '../../shared/study/compare/runs.ts';
import { readMatrices } from '../batch/markov-file.ts';

/** Takes in the weights and matrices that it names, so that it stands alone. Throws for one that cannot run. */
export async function completeDesign(
  design: StudyDesign,
  saved: Settings['savedWeights'],
  markovFile?: string,
): Promise<StudyDesign> {
  if (design.kind !== 'compare') return design;
  const known = { ...saved, ...design.savedWeights };
  // The command line gives names in lower case.
  const savedAs = (name: string): string | undefined =>
    Object.hasOwn(known, name) ? name : Object.keys(known).find((other) => other.toLowerCase() === name);
  const methods = design.methods.map((name) => savedAs(name) ?? name);
  const complete = {
    ...design,
    methods,
    savedWeights: Object.fromEntries(Object.entries(known).filter(([name]) => methods.includes(name))),
    ...(markovFile ? { markovMatrices: await readMatrices(markovFile) } : {}),
  };
  checkDesign(complete);
  return complete;
}
