import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Analysis, type Estimate, parametersSchema } from '../../shared/contract/analysis.ts';
import type { Finding } from '../../shared/contract/findings.ts';
import type { AnalysisView } from '../../shared/contract/review.ts';
import { accepted } from '../../shared/review/decide.ts';
import { episodesOf, isOpen, PAGE_WINDOWS, waitingIn } from '../../shared/review/episodes.ts';
import { reviewFindings } from '../../shared/review/findings.ts';
import { reviewOf } from '../../shared/review/state.ts';
import { reviewWindows, viewOf } from '../../shared/review/windows.ts';

const LETTERS: Record<string, Partial<Estimate>> = {
  '.': {},
  s: { selectorsDisagree: true },
  d: { confidence: 'doubtful', reasonCode: 'unclear' },
  r: { confidence: 'doubtful', reasonCode: 'rhythm' },
  W: { confidence: 'withheld', reasonCode: 'motion', heartRate: null },
  L: { confidence: 'withheld', reasonCode: 'lead-off', heartRate: null },
};
const analysis = { id: 'a', complete: true, parameters: parametersSchema.parse({ modality: 'ecg' }) } as Analysis;

/** One letter for each window. */
function viewFrom(letters: string, found: Finding[] = [], decided: number[] = []): AnalysisView {
  const estimates = [...letters].map(
    (letter, i): Estimate => ({
      ...{ start: 10 * i, end: 10 * i + 10, heartRate: 70, confidence: 'good', reasonCode: null, reason: null },
      ...{ snr: null, beats: [], component: null, selectorsDisagree: false, warnings: [], ...LETTERS[letter] },
    }),
  );
  const decisions = decided.map((index) => accepted(analysis, estimates[index], { reviewer: '', at: '' }));
  const review = { ...reviewOf(new Map()), decisions };
  const stored = estimates.map((estimate, index) => ({ index, estimate, reference: { heartRate: null, beats: null } }));
  const windows = reviewWindows(analysis, stored, review);
  const view = viewOf({ analysis: { ...analysis, stale: false }, windows }, null, review, []);
  return { ...view, findings: reviewFindings(found, [], analysis.id) };
}

const at = (kind: Finding['kind'], start: number, end: number): Finding => ({ kind, start, end, text: '' });

test('findings come first, and no stretch at one is settled with the noise', () => {
  const view = viewFrom('W.dd.WWWWWW.W.LL.r.W', [at('fast', 40, 50), at('pause', 121, 128)]);
  expect(
    episodesOf(view).map((episode) =>
      'finding' in episode
        ? episode.finding.kind
        : `${episode.concern} ${episode.stretches.map((stretch) => stretch.map(({ index }) => index)).join(' ')}`,
    ),
  ).toEqual([
    'pause',
    'fast',
    'rhythm-no-rate 12',
    'rhythm 17',
    'doubtful 2,3',
    'no-rate 0 19',
    'no-rate 5,6,7,8,9,10',
    'no-signal 14,15',
  ]);
});

test('each queued window waits in one episode, rates by the page, and deciding moves none', () => {
  const windows = fc.array(fc.tuple(fc.constantFrom(...'..sddddrWWWL'), fc.boolean()), { size: 'large' });
  fc.assert(
    fc.property(windows, (drawn) => {
      const letters = drawn.map(([letter]) => letter).join('');
      const view = viewFrom(
        letters,
        [],
        drawn.flatMap(([, isDecided], i) => (isDecided ? i : [])),
      );
      const episodes = episodesOf(view).filter((episode) => 'concern' in episode);
      const waiting = episodes.filter(isOpen).flatMap(waitingIn);
      expect(waiting.sort((a, b) => a.index - b.index)).toEqual(
        view.windows.filter(({ attention }) => attention.length > 0),
      );
      for (const { stretches } of episodes)
        expect(stretches.flat().filter(({ final }) => final.heartRate).length).toBeLessThanOrEqual(PAGE_WINDOWS);
      expect(episodes.map(({ id }) => id)).toEqual(episodesOf(viewFrom(letters)).map(({ id }) => id));
    }),
    { seed: 1, numRuns: 25 },
  );
});

// The first two are the method's verdicts on MIT-BIH 119 under recorded noise.
test.each(
  Object.entries({
    'long stretches':
      '.rr.........WWWWWWWWWWdW............WWWWWWWWWWWd............WWWddWWWWWWW............WWWd.dddddWW............WdWWWWWWWWWd............WWWWWWWWWWWW............WWWWWWWWdWWW............',
    bursts:
      '.rrddW...dd..W..Wd.WWWd.dWWd.WW..WWddd.dWWd..W..dd...ddd..WW...d.WW.Wd.ddWWdWWd...WW..dd...dd.dW..Wd..dd....dd...d.WWW...WW.WWWW..WW.dWWddWWd..WW..WW..dWWW..dddWWd.dWd.WWW.d....d..',
    'every other window without a rate': 'W.'.repeat(90),
    'every other window doubtful': 'd.'.repeat(90),
    'every other minute without a rate': 'WWWWWW......'.repeat(15),
  }),
)('a half hour with three findings and noise in %s takes at most 25 keys', (_name, letters) => {
  const view = viewFrom(letters, [at('pause', 121, 128), at('wide-run', 1378, 1380), at('slow', 600, 620)]);
  // One key enters the queue, and one settles each episode.
  expect(1 + episodesOf(view).length).toBeLessThanOrEqual(25);
});
