import { lazy, type ReactNode, Suspense } from 'react';
import { closeDialog } from '../../state/app.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Pending } from '../../ui/controls/Notice.tsx';

/** The pages and their renderer are loaded only when they are asked for. */
const Manual = lazy(() => import('./Manual.tsx'));

export function ManualDialog(): ReactNode {
  return (
    <Dialog title="Manual" size="wide" onClose={closeDialog}>
      <Suspense fallback={<Pending />}>
        <Manual />
      </Suspense>
    </Dialog>
  );
}
