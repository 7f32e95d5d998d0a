import type { MenuChoice } from '../../../shared/contract/bridge.ts';
import { useApp } from '../app.ts';
import { useReview } from '../review/store.ts';
import { openRecording } from '../review/sync.ts';
import type { Command } from './command.ts';
import { COMMANDS } from './table.ts';

const KEY_NAMES: Record<string, string> = {
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  ' ': 'Space',
  '=': '+',
};

/** Keys that a focused control needs for itself. */
const OWN_KEYS: [selector: string, keys: RegExp][] = [
  ['textarea, input:not([type=checkbox], [type=radio], [type=range])', /^(?!(Ctrl\+[EO,]|F1)$)/],
  ['select', /^(Up|Down|Space)$/],
  ['.lanes', /^(Up|Down)$/],
  ['input[type=range]', /^(Left|Right|Up|Down|Home|End)$/],
  ['button, input', /^Space$/],
];

const BY_KEY = new Map<string | undefined, Command>(
  Object.values<Command>(COMMANDS).map((command) => [command.key, command]),
);

function keyName({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const name = KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  // Which signs need Shift depends on the keyboard's layout.
  const shifted = shiftKey && /^[A-Z]/.test(name);
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${altKey ? 'Alt+' : ''}${shifted ? 'Shift+' : ''}${name}`;
}

function isAvailable({ group, enabled, keyEnabled = enabled }: Command): boolean {
  if (document.querySelector('[role=dialog], [role=menu]')) return false;
  return (
    group === 'Anywhere' || (useApp.getState().screen === 'review' && (keyEnabled?.(useReview.getState()) ?? true))
  );
}

export function onKeyDown(event: KeyboardEvent): void {
  const name = keyName(event);
  const command = BY_KEY.get(name);
  const owned = OWN_KEYS.some(([selector, keys]) => document.activeElement?.matches(selector) && keys.test(name));
  if (!command || event.defaultPrevented || owned || !isAvailable(command)) return;
  event.preventDefault();
  // A key that is held down must not decide on windows or findings that nobody has seen.
  if (!event.repeat || !['Decide', 'Findings'].includes(command.group)) command.run();
}

/** A button that was clicked gives up the focus, so that Space plays the video and does not press "Accept" again. */
export function onClick({ target, detail }: MouseEvent): void {
  const byMouse = detail > 0;
  if (byMouse) (target as Element).closest<HTMLElement>('#root button')?.blur();
}

export function runMenuCommand(name: MenuChoice): void {
  if (typeof name === 'object') {
    if (isAvailable(COMMANDS.open)) void openRecording(name.recordingId);
  } else if ((name === 'undo' || name === 'redo') && document.activeElement?.matches(OWN_KEYS[0][0]))
    document.execCommand(name);
  else if (isAvailable(COMMANDS[name])) COMMANDS[name].run();
}
