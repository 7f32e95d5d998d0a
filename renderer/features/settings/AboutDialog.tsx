import type { ReactNode } from 'react';
import { useQuery } from '../../service/query.ts';
import { closeDialog } from '../../state/app.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Facts } from '../../ui/controls/Field.tsx';
import { Notice } from '../../ui/controls/Notice.tsx';

export function AboutDialog(): ReactNode {
  const about = useQuery('about', {}).value;
  return (
    <Dialog title="About Pulsesift" onClose={closeDialog}>
      <p>
        Finds the heartbeat in face video and contactless ECG by blind source separation. It works offline and sends
        nothing anywhere.
      </p>
      <Notice>Research software, not a certified medical device.</Notice>
      <Facts
        rows={[
          ['Version', about?.version],
          ['Kernels', about?.kernels],
          ['Data folder', about?.home],
        ]}
      />
      {about?.notice && <p className="muted">{about.notice}</p>}
    </Dialog>
  );
}
