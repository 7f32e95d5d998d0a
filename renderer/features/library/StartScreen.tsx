import { Activity, FileCheck, ScanFace } from 'lucide-react';
import type { ReactNode } from 'react';

const STEPS = [
  {
    Icon: ScanFace,
    title: 'Open',
    text: 'A face video, a folder of frames, or ECG as WFDB, EDF, MATLAB or a table. Add a reference if you have one.',
  },
  {
    Icon: Activity,
    title: 'Review',
    text: 'See which separated component carries the heartbeat. A queue leads through the windows that need you.',
  },
  {
    Icon: FileCheck,
    title: 'Sign',
    text: 'Export a PDF report and the data, de-identified by default, with every decision in the audit trail.',
  },
];

export function StartScreen({ actions, more }: { actions: ReactNode; more: ReactNode }): ReactNode {
  return (
    <div className="start stack">
      <svg className="start-trace" viewBox="0 0 560 70" aria-hidden>
        <path d="M0 44l7-14 6 22 7-30 6 26 7-9 6 15 7-34 6 40 7-24 6 8 7-17 7 27 6-14 7 7 7-21 7 25 7-14 8 9 8-12 8 13 9-8 9 6 10-5 11 3 13-1h10" />
        <path d="M199 42h41q8-9 16 0h10l4 6 7-42 7 56 5-20h14q13-18 26 0h61q8-9 16 0h10l4 6 7-42 7 56 5-20h14q13-18 26 0h81" />
      </svg>
      <h1>Find the heartbeat in face video and contactless ECG</h1>
      <p className="muted">
        Everything stays on this computer. The demo is synthetic: a drawn face, seven noisy leads and a reference.
      </p>
      <div className="row start-actions">{actions}</div>
      <div className="row muted">Or drop files here {more}</div>
      <ol className="columns start-steps">
        {STEPS.map(({ Icon, title, text }) => (
          <li key={title} className="panel">
            <h2 className="row">
              <Icon aria-hidden />
              {title}
            </h2>
            <p className="muted">{text}</p>
          </li>
        ))}
      </ol>
    </div>
  );
}
