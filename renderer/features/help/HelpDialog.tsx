import type { ReactNode } from 'react';
import { closeDialog } from '../../state/app.ts';
import { type Command, GROUPS } from '../../state/commands/command.ts';
import { COMMANDS } from '../../state/commands/table.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import './help.css';

type Row = [label: string, keys: string];

/** What the picture, the trace and the timeline handle themselves. */
const GESTURES: Record<string, Row[]> = {
  'With the picture in focus': [
    ["Place the tool's shape", 'Enter'],
    ['After W: move the ROI, or pan', 'Arrows'],
    ['After W: resize the ROI', 'Shift+Arrows'],
    ["After W: step through a polygon's corners", 'W'],
    ['Give the arrows back to the windows', 'Enter'],
    ['Delete the ROI or the corner', 'Delete'],
    ['Zoom', '+ -'],
  ],
  Mouse: [
    ['Add or delete a beat', 'Double-click'],
    ['Scroll the signals; move a beat by its triangle', 'Drag'],
    ['Select a stretch of the signals', 'Shift+Drag'],
    ['Scroll the signals', 'Wheel'],
    ['Zoom the signals', 'Ctrl+Wheel'],
    ['Select a range on the timeline', 'Drag'],
    ['Zoom the picture or the timeline', 'Wheel'],
    ['Pan the picture, also over a ROI', 'Shift+Drag'],
    ['Pan the timeline; scroll the lanes', 'Shift+Wheel'],
    ["Add or delete a polygon's corner", 'Double-click'],
  ],
};

export function HelpDialog(): ReactNode {
  const commands = Object.values<Command>(COMMANDS);
  const sections = GROUPS.map((name): [string, Row[]] => [
    name,
    commands.flatMap(({ group, label, key }): Row[] => (group === name && key ? [[label, key]] : [])),
  ]);
  return (
    <Dialog title="Keys and gestures" size="wide" onClose={closeDialog}>
      <div className="help">
        {[...sections, ...Object.entries(GESTURES)].map(([name, rows]) => (
          <section key={name}>
            <h3>{name}</h3>
            <dl>
              {rows.map(([label, keys]) => (
                <div key={label} className="row">
                  <dt className="grow">{label}</dt>
                  <dd>
                    <kbd>{keys}</kbd>
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
