import { Clock, Maximize2, Tag, ZoomIn, ZoomOut } from 'lucide-react';
import { extendRange } from '../review/navigation.ts';
import { useReview } from '../review/store.ts';
import { NOTHING_IN_HAND, useRoiTools } from '../rois/store.ts';
import { toggleTimeDisplay } from '../time.ts';
import { toggleSpectrogram, zoomTimeline } from '../timeline.ts';
import { useViewer } from '../viewer/store.ts';
import { analysed, type Command, dialog } from './command.ts';

function deselect(): void {
  useReview.setState({ range: null, viewedId: null });
  // With nothing left to drop, it leaves the large picture.
  useRoiTools.setState(({ isLarge, tool, selectedId }) => ({
    ...NOTHING_IN_HAND,
    isLarge: isLarge && (tool !== 'select' || selectedId !== null),
  }));
  useViewer.setState({ tool: 'pan', calipers: null });
}

export const TIMELINE_COMMANDS = {
  extendRight: {
    group: 'Timeline',
    label: 'Select a range to the right',
    key: 'Shift+Right',
    run: () => extendRange(1),
  },
  extendLeft: { group: 'Timeline', label: 'Select a range to the left', key: 'Shift+Left', run: () => extendRange(-1) },
  deselect: { group: 'Timeline', label: 'Drop the selection', key: 'Escape', run: deselect },
  interval: { group: 'Timeline', label: 'Mark an interval', key: 'M', icon: Tag, run: dialog('interval') },
  zoomIn: { group: 'Timeline', label: 'Zoom in', key: '+', icon: ZoomIn, run: () => zoomTimeline(0.5) },
  zoomOut: {
    group: 'Timeline',
    label: 'Zoom out',
    key: '-',
    icon: ZoomOut,
    enabled: (store) => store.zoom !== null,
    run: () => zoomTimeline(2),
  },
  zoomAll: {
    group: 'Timeline',
    label: 'Show the whole recording',
    key: '0',
    icon: Maximize2,
    enabled: (store) => store.zoom !== null,
    run: () => useReview.setState({ zoom: null }),
  },
  timeDisplay: {
    group: 'Timeline',
    label: 'Clock time, or time since the start',
    key: 'Shift+T',
    icon: Clock,
    enabled: (store) => Boolean(store.state?.recording.clock),
    run: toggleTimeDisplay,
  },
  spectrogram: {
    group: 'Timeline',
    label: 'Spectrogram behind the rate',
    key: 'S',
    enabled: analysed,
    run: toggleSpectrogram,
  },
} satisfies Record<string, Command>;
