import { FileDown } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { bridge } from '../service/bridge/index.ts';
import { replyValue } from '../service/call.ts';
import { importFolder, importPaths } from '../state/library.ts';
import { Pending } from '../ui/controls/Notice.tsx';

/** Files can be dropped anywhere in the window. */
export function DropZone(): ReactNode {
  const [phase, setPhase] = useState<'idle' | 'hovering' | 'reading'>('idle');

  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => unknown): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          handle(event);
        },
        { signal: listening.signal },
      );
    on('dragover', () => setPhase('hovering'));
    on('dragleave', (event) => event.relatedTarget || setPhase('idle'));
    on('drop', async (event) => {
      setPhase('reading');
      try {
        const files = [...(event.dataTransfer?.files ?? [])];
        const isFolder = files.length === 1 && event.dataTransfer?.items[0].webkitGetAsEntry()?.isDirectory;
        const paths = replyValue(await bridge.pathsOf(files));
        await (isFolder ? importFolder(paths[0]) : importPaths(paths));
      } finally {
        setPhase('idle');
      }
    });
    return () => listening.abort();
  }, []);

  if (phase === 'idle') return null;
  return (
    <div className="drop-zone">
      {phase === 'reading' ? (
        <Pending>Reading the files…</Pending>
      ) : (
        <p className="placeholder">
          <FileDown aria-hidden />
          Drop the files of one recording
        </p>
      )}
    </div>
  );
}
