import { useEffect, useState } from 'react';
import type { ExportFormat } from '../../../shared/contract/export-formats.ts';
import type { FreeText, RecordingRow } from '../../../shared/contract/review.ts';
import { call } from '../../service/call.ts';
import { counted } from '../../ui/format.ts';

interface Gathered {
  format?: ExportFormat;
  /** How many recordings have been looked through. */
  done: number;
  freeText: (FreeText & { of: string })[];
}

const NOTHING: Gathered = { done: 0, freeText: [] };

/** The typed words that these de-identified exports would keep, each once. Without a format it asks nothing. */
export function useFreeText(rows: RecordingRow[], format: ExportFormat | undefined): Gathered {
  const [gathered, setGathered] = useState(NOTHING);
  useEffect(() => {
    let isWanted = true;
    async function gather(format: ExportFormat): Promise<void> {
      const found = new Map<string, FreeText & { names: string[] }>();
      for (const [i, { id, name, signals }] of rows.entries()) {
        const analysisIds = signals?.flatMap(({ analysisId }) => analysisId ?? []);
        // A review that cannot be prepared is not exported either, and the export says why.
        const texts = await call('listFreeText', { recordingId: id, analysisIds, format }).catch(() => []);
        if (!isWanted) return;
        for (const one of texts)
          found.set(one.kind + one.text, { ...one, names: [...(found.get(one.kind + one.text)?.names ?? []), name] });
        const freeText = [...found.values()].map(({ names, ...one }) => ({
          ...one,
          of: names.length > 1 ? counted(names.length, 'recording') : names[0],
        }));
        setGathered({ format, done: i + 1, freeText });
      }
    }
    if (format) void gather(format);
    return () => {
      isWanted = false;
    };
  }, [rows, format]);
  return gathered.format === format ? gathered : NOTHING;
}
