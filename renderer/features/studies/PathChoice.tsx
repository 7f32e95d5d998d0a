import { type LucideIcon, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { choosePaths } from '../../state/files.ts';
import { editDraft, useStudy } from '../../state/studies.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { baseName } from '../../ui/format.ts';

const PATHS = {
  manifest: { ask: 'Choose a manifest (CSV)', chosen: 'Manifest:', clear: 'Use no manifest' },
  markovFile: { ask: 'Choose trained Markov matrices', chosen: 'Matrices:', clear: 'Use the published matrices' },
  directory: { ask: 'Choose a folder for the results', chosen: 'Results in', clear: null },
};

export function PathChoice({ name, icon }: { name: keyof typeof PATHS; icon: LucideIcon }): ReactNode {
  const path = useStudy((study) => study.draft[name]);
  const { ask, chosen, clear } = PATHS[name];
  const choose = async (): Promise<void> => {
    const [picked = path] = await choosePaths(ask, name === 'directory' ? 'folder' : 'file');
    editDraft({ [name]: picked });
  };
  return (
    <div className="row study-path">
      <Button icon={icon} title={path} onClick={choose}>
        <span>{path ? `${chosen} ${baseName(path)}` : ask}</span>
      </Button>
      {path && clear && <Button icon={X} hint={clear} onClick={() => editDraft({ [name]: undefined })} />}
    </div>
  );
}
