import {
  Circle,
  Expand,
  EyeOff,
  MousePointer2,
  Pentagon,
  Play,
  Repeat,
  Square,
  StepBack,
  StepForward,
} from 'lucide-react';
import { stepFrame } from '../picture.ts';
import { stepRate, toggleLoop, togglePlayback } from '../playback.ts';
import { type ReviewStore, recordingOf } from '../review/store.ts';
import { chooseTool, takeArrows, toggleLarge } from '../rois/store.ts';
import { useViewer } from '../viewer/store.ts';
import { type Command, unlocked } from './command.ts';

const hasVideo = (store: ReviewStore): boolean => recordingOf(store).recording.video !== null;
const showsRois = (store: ReviewStore): boolean =>
  hasVideo(store) && store.modality === 'camera' && !useViewer.getState().enlarged;
const canDraw = (store: ReviewStore): boolean => hasVideo(store) && unlocked(store) && store.modality === 'camera';

export const VIDEO_COMMANDS = {
  play: { group: 'Video and ROIs', label: 'Play or pause', key: 'Space', icon: Play, run: togglePlayback },
  slower: { group: 'Video and ROIs', label: 'Play slower', key: '<', run: () => stepRate(-1) },
  faster: { group: 'Video and ROIs', label: 'Play faster', key: '>', run: () => stepRate(1) },
  loop: {
    group: 'Video and ROIs',
    label: 'Loop the selection, finding or window',
    key: 'Shift+L',
    icon: Repeat,
    run: toggleLoop,
  },
  nextFrame: { group: 'Video and ROIs', label: 'Next frame', key: '.', icon: StepForward, run: () => stepFrame(1) },
  previousFrame: {
    group: 'Video and ROIs',
    label: 'Previous frame',
    key: ',',
    icon: StepBack,
    run: () => stepFrame(-1),
  },
  select: {
    group: 'Video and ROIs',
    label: 'Select, move and pan',
    key: 'V',
    icon: MousePointer2,
    enabled: hasVideo,
    run: () => chooseTool('select'),
  },
  rectangle: {
    group: 'Video and ROIs',
    label: 'Rectangle',
    key: '1',
    icon: Square,
    enabled: canDraw,
    run: () => chooseTool('rectangle'),
  },
  ellipse: {
    group: 'Video and ROIs',
    label: 'Ellipse',
    key: '2',
    icon: Circle,
    enabled: canDraw,
    run: () => chooseTool('ellipse'),
  },
  polygon: {
    group: 'Video and ROIs',
    label: 'Polygon',
    key: '3',
    icon: Pentagon,
    enabled: canDraw,
    run: () => chooseTool('polygon'),
  },
  exclusion: {
    group: 'Video and ROIs',
    label: 'Exclusion zone',
    key: '4',
    icon: EyeOff,
    enabled: canDraw,
    run: () => chooseTool('exclusion'),
  },
  takeArrows: {
    group: 'Video and ROIs',
    label: 'Move the ROI, or pan, with the arrow keys',
    key: 'W',
    enabled: showsRois,
    run: takeArrows,
  },
  largePicture: {
    group: 'Video and ROIs',
    label: 'Enlarge the picture',
    key: 'Shift+E',
    icon: Expand,
    enabled: showsRois,
    run: toggleLarge,
  },
} satisfies Record<string, Command>;
