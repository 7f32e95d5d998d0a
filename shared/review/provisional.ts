import type { Parameters } from '../contract/analysis.ts';

/** Why a window's result may not be the one that the finished analysis gives. */
export const PROVISIONAL = {
  approximate: 'The ROI is read from coarse blocks, until its exact pixels have been decoded.',
  alone: 'This window is judged alone so far. Its neighbours may confirm it or cast doubt on it.',
  neighbours: 'This window is judged with its neighbours. The rest of the recording may change it.',
  sequence: 'This method carries on from the windows before, which a preview leaves out.',
  unfinished: 'The analysis has not finished. The windows still to come may change this one.',
};

/** Our own method has a last pass over the series, and a paper's takes each window as it is. */
export function heedsNeighbours({ method, inputSet, selector }: Parameters): boolean {
  return [method, inputSet, selector].every((name) => name === 'auto');
}
