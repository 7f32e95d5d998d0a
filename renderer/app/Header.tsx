import type { ReactNode } from 'react';
import { CommandButton } from '../features/common/CommandButton.tsx';
import { showScreen, useApp } from '../state/app.ts';
import { Segmented } from '../ui/controls/Button.tsx';
import logo from './logo.svg?no-inline';
import { RecentMenu } from './RecentMenu.tsx';
import { ReviewActions, ReviewTitle } from './ReviewHeader.tsx';

export function Header(): ReactNode {
  const screen = useApp((app) => app.screen);
  return (
    <header className="header row">
      <img src={logo} alt="" width={22} height={22} />
      {screen === 'review' ? (
        <ReviewTitle />
      ) : (
        <>
          <strong className="brand">Pulsesift</strong>
          <Segmented
            label="View"
            value={screen}
            onChange={showScreen}
            options={[
              { value: 'recordings', label: 'Recordings' },
              { value: 'studies', label: 'Studies' },
            ]}
          />
        </>
      )}
      <span className="grow" />
      {screen === 'review' && <ReviewActions />}
      <RecentMenu />
      <CommandButton name="manual" />
      <CommandButton name="help" />
      <CommandButton name="settings" />
      <CommandButton name="about" />
    </header>
  );
}
