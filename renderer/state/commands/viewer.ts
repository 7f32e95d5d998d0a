import { AlignJustify, Expand, Pin, RulerDimensionLine, SquareDashedMousePointer } from 'lucide-react';
import { changeFilters, stepGain, toggle, toggleTool } from '../viewer/actions.ts';
import { scrollScreen, scrollStep, togglePage, zoom } from '../viewer/navigation.ts';
import { type Command, dialog } from './command.ts';

const group = 'Signals';

export const VIEWER_COMMANDS = {
  nextScreen: { group, label: 'Next screenful', key: 'PageDown', run: () => scrollScreen(1) },
  previousScreen: { group, label: 'Previous screenful', key: 'PageUp', run: () => scrollScreen(-1) },
  scrollOn: { group, label: 'Scroll on', key: 'Ctrl+Right', run: () => scrollStep(1) },
  scrollBack: { group, label: 'Scroll back', key: 'Ctrl+Left', run: () => scrollStep(-1) },
  paperFaster: { group, label: 'Zoom in on the signals', key: 'Z', run: () => zoom(1) },
  paperSlower: { group, label: 'Zoom out of the signals', key: 'Shift+Z', run: () => zoom(-1) },
  moreGain: { group, label: 'More gain', key: 'Ctrl+Up', run: () => stepGain(1) },
  lessGain: { group, label: 'Less gain', key: 'Ctrl+Down', run: () => stepGain(-1) },
  page: { group, label: 'Full disclosure', key: 'Shift+D', icon: AlignJustify, run: togglePage },
  enlarge: { group, label: 'Fill the window', key: 'Shift+F', icon: Expand, run: () => toggle('enlarged') },
  calipers: { group, label: 'Calipers', key: 'Q', icon: RulerDimensionLine, run: () => toggleTool('calipers') },
  selectStretch: {
    group,
    label: 'Select a stretch',
    key: 'Shift+Q',
    icon: SquareDashedMousePointer,
    run: () => toggleTool('select'),
  },
  pin: { group, label: 'Pin a strip for the report', key: 'Shift+P', icon: Pin, run: dialog('pin') },
  baselineFilter: {
    group,
    label: 'Baseline filter',
    key: '5',
    run: () => changeFilters(({ baseline }) => ({ baseline: !baseline })),
  },
  mainsFilter: {
    group,
    label: 'Mains filter: 50 Hz, 60 Hz, off',
    key: '6',
    run: () => changeFilters(({ mainsHz }) => ({ mainsHz: mainsHz === 60 ? null : mainsHz ? 60 : 50 })),
  },
  muscleFilter: {
    group,
    label: 'Muscle filter',
    key: '7',
    run: () => changeFilters(({ muscle }) => ({ muscle: !muscle })),
  },
} satisfies Record<string, Command>;
