import { useReview } from '../review/store.ts';
import { toggle } from '../viewer/actions.ts';
import { canEditBeats, nudgeBeat, stepBeat, toggleBeat } from '../viewer/beats.ts';
import type { Command } from './command.ts';

export const BEATS_COMMANDS = {
  nextBeat: { group: 'Beats', label: 'Cursor to the next beat', key: 'K', run: () => stepBeat(1) },
  previousBeat: { group: 'Beats', label: 'Cursor to the previous beat', key: 'J', run: () => stepBeat(-1) },
  toggleBeat: {
    group: 'Beats',
    label: 'Add or delete a beat at the cursor',
    key: 'B',
    enabled: canEditBeats,
    run: () => toggleBeat(useReview.getState().cursorS),
  },
  beatLater: {
    group: 'Beats',
    label: 'Move that beat 10 ms later',
    key: 'Shift+K',
    enabled: canEditBeats,
    run: () => nudgeBeat(0.01),
  },
  beatEarlier: {
    group: 'Beats',
    label: 'Move that beat 10 ms earlier',
    key: 'Shift+J',
    enabled: canEditBeats,
    run: () => nudgeBeat(-0.01),
  },
  cleaned: { group: 'Beats', label: 'Cleaned inputs over the raw ones', key: 'L', run: () => toggle('cleaned') },
} satisfies Record<string, Command>;
