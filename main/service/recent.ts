import { clearRecent, putRecent, recentIds } from '../store/recent.ts';
import { hurry } from './backlog.ts';
import type { Context, Handlers } from './context.ts';
import { draftRows } from './listing.ts';

function announced(context: Context): null {
  context.emit({ kind: 'changed', recordingId: null });
  return null;
}

export const recentHandlers = {
  listRecent(context) {
    const ids = recentIds(context.database);
    const recent = draftRows(context, ids).map(({ id, name }) => ({ id, name }));
    return recent.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
  },

  clearRecent(context) {
    clearRecent(context.database);
    return announced(context);
  },

  noteOpened(context, { recordingId }) {
    putRecent(context.database, recordingId);
    hurry(context, recordingId);
    return announced(context);
  },
} satisfies Partial<Handlers>;
