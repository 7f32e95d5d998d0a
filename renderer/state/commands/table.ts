import {
  ArrowLeft,
  ArrowRight,
  Check,
  ChevronLeft,
  ChevronRight,
  Circle,
  CircleHelp,
  Columns2,
  Download,
  Eraser,
  EyeOff,
  FilePen,
  History,
  Info,
  Link2,
  List,
  LockOpen,
  type LucideIcon,
  Maximize2,
  MousePointer2,
  Pencil,
  PenLine,
  Pentagon,
  Play,
  Plus,
  Redo2,
  RefreshCw,
  Settings,
  SlidersHorizontal,
  Square,
  StepBack,
  StepForward,
  StickyNote,
  Table2,
  Tag,
  Undo2,
  X,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';
import { call } from '../../service/call.ts';
import { analyse } from '../analysis.ts';
import { type DialogName, openDialog, showScreen } from '../app.ts';
import { canAddFinding, canDecideFinding, decideCurrentFinding } from '../findings/actions.ts';
import { currentFinding } from '../findings/select.ts';
import { chooseRecording } from '../library.ts';
import { stepFrame } from '../picture.ts';
import { canDecide, canEditWindow, chooseViewedComponent, decideSelection, stepHistory } from '../review/decisions.ts';
import { extendRange, goToWindow, stepComponent, stepQueue, stepWindow, togglePlayback } from '../review/navigation.ts';
import { isLocked, type ReviewStore, recordingOf, useReview } from '../review/store.ts';
import { showAnalysis } from '../review/sync.ts';
import { parametersOf, selectedWindows, windowCount } from '../review/windows.ts';
import { chooseTool, useRoiTools } from '../rois/store.ts';
import { toggleSpectrogram, zoomTimeline } from '../timeline.ts';
import { canEditBeats, nudgeBeat, stepBeat, toggleBeat } from '../traces/beats.ts';
import { toggleCleaned } from '../traces/store.ts';

export const GROUPS = [
  'Move',
  'Decide',
  'Findings',
  'Beats',
  'Timeline',
  'Video and ROIs',
  'Recording',
  'Anywhere',
] as const;

export interface Command {
  group: (typeof GROUPS)[number];
  label: string;
  /** As `keyName` spells it. Ctrl stands for ⌘ on a Mac. */
  key?: string;
  icon?: LucideIcon;
  /** Commands outside the group `Anywhere` also need the review screen. */
  enabled?(store: ReviewStore): boolean;
  /** In place of `enabled` for the key, which can be pressed before the store has heard of the last edit. */
  keyEnabled?(store: ReviewStore): boolean;
  run(): unknown;
}

const dialog = (name: DialogName) => (): void => openDialog(name);
const unlocked = (store: ReviewStore): boolean => !isLocked(store);
const analysed = (store: ReviewStore): boolean => store.view !== null;
const hasVideo = (store: ReviewStore): boolean => recordingOf(store).recording.video !== null;
const canDraw = (store: ReviewStore): boolean => hasVideo(store) && unlocked(store) && store.modality === 'camera';

function deselect(): void {
  useReview.setState({ range: null, viewedId: null });
  useRoiTools.setState({ tool: 'select', selectedId: null });
}

function focusSearch(): void {
  showScreen('recordings');
  requestAnimationFrame(() => document.getElementById('search')?.focus());
}

/** Every action with a key. The buttons, the native menus and the help overlay all read this table. */
export const COMMANDS = {
  nextWindow: {
    group: 'Move',
    label: 'Next window',
    key: 'Right',
    icon: ChevronRight,
    enabled: (store) => store.windowIndex < windowCount(store) - 1,
    run: () => stepWindow(1),
  },
  previousWindow: {
    group: 'Move',
    label: 'Previous window',
    key: 'Left',
    icon: ChevronLeft,
    enabled: (store) => store.windowIndex > 0,
    run: () => stepWindow(-1),
  },
  nextInQueue: {
    group: 'Move',
    label: 'Next in the queue',
    key: 'N',
    icon: ArrowRight,
    enabled: analysed,
    run: () => stepQueue(1),
  },
  previousInQueue: {
    group: 'Move',
    label: 'Previous in the queue',
    key: 'P',
    icon: ArrowLeft,
    enabled: analysed,
    run: () => stepQueue(-1),
  },
  firstWindow: { group: 'Move', label: 'First window', key: 'Home', run: () => goToWindow(0) },
  lastWindow: { group: 'Move', label: 'Last window', key: 'End', run: () => goToWindow(Number.POSITIVE_INFINITY) },
  nextComponent: { group: 'Move', label: 'Next component', key: 'Down', run: () => stepComponent(1) },
  previousComponent: { group: 'Move', label: 'Previous component', key: 'Up', run: () => stepComponent(-1) },
  switchModality: {
    group: 'Move',
    label: 'Camera or ECG',
    key: 'E',
    run: () => showAnalysis(useReview.getState().modality === 'ecg' ? 'camera' : 'ecg', null),
  },

  accept: {
    group: 'Decide',
    label: 'Accept and move on',
    key: 'A',
    icon: Check,
    enabled: canDecide,
    run: () => decideSelection('accept'),
  },
  reject: {
    group: 'Decide',
    label: 'Reject and move on',
    key: 'R',
    icon: X,
    enabled: canDecide,
    run: () => decideSelection('reject'),
  },
  choose: {
    group: 'Decide',
    label: 'Use the component on screen',
    key: 'C',
    enabled: (store) => canEditWindow(store) && !store.loading,
    run: chooseViewedComponent,
  },
  clear: {
    group: 'Decide',
    label: 'Clear the decision',
    key: 'U',
    icon: Eraser,
    enabled: (store) => unlocked(store) && selectedWindows(store).some(({ decision }) => decision),
    run: () => decideSelection('clear'),
  },
  note: {
    group: 'Decide',
    label: 'Write a note',
    key: 'T',
    icon: StickyNote,
    enabled: canEditWindow,
    run: dialog('note'),
  },
  undo: {
    group: 'Decide',
    label: 'Undo',
    key: 'Ctrl+Z',
    icon: Undo2,
    enabled: (store) => unlocked(store) && recordingOf(store).undo !== null,
    keyEnabled: unlocked,
    run: () => stepHistory('undo'),
  },
  redo: {
    group: 'Decide',
    label: 'Redo',
    key: 'Ctrl+Shift+Z',
    icon: Redo2,
    enabled: (store) => unlocked(store) && recordingOf(store).redo !== null,
    keyEnabled: unlocked,
    run: () => stepHistory('redo'),
  },

  confirmFinding: {
    group: 'Findings',
    label: 'Confirm the finding and move on',
    key: 'Y',
    icon: Check,
    enabled: canDecideFinding,
    run: () => decideCurrentFinding('confirm'),
  },
  dismissFinding: {
    group: 'Findings',
    label: 'Dismiss the finding and move on',
    key: 'X',
    icon: X,
    enabled: canDecideFinding,
    run: () => decideCurrentFinding('dismiss'),
  },
  relabelFinding: {
    group: 'Findings',
    label: 'Relabel the finding',
    key: 'Shift+Y',
    icon: Pencil,
    enabled: canDecideFinding,
    run: dialog('relabel'),
  },
  clearFinding: {
    group: 'Findings',
    label: 'Clear the decision on the finding',
    key: 'Shift+U',
    icon: Eraser,
    enabled: (store) => canDecideFinding(store) && Boolean(currentFinding(store)?.decision),
    run: () => decideCurrentFinding('clear'),
  },
  addFinding: {
    group: 'Findings',
    label: 'Add a finding',
    key: 'Shift+I',
    icon: Plus,
    enabled: canAddFinding,
    run: dialog('add-finding'),
  },
  findings: {
    group: 'Findings',
    label: 'List the findings',
    key: 'I',
    icon: List,
    enabled: analysed,
    run: dialog('findings'),
  },

  nextBeat: { group: 'Beats', label: 'Cursor to the next beat', key: 'K', run: () => stepBeat(1) },
  previousBeat: { group: 'Beats', label: 'Cursor to the previous beat', key: 'J', run: () => stepBeat(-1) },
  toggleBeat: {
    group: 'Beats',
    label: 'Add or delete a beat at the cursor',
    key: 'B',
    enabled: canEditBeats,
    run: () => toggleBeat(useReview.getState().cursorS),
  },
  beatLater: {
    group: 'Beats',
    label: 'Move that beat 10 ms later',
    key: 'Shift+K',
    enabled: canEditBeats,
    run: () => nudgeBeat(0.01),
  },
  beatEarlier: {
    group: 'Beats',
    label: 'Move that beat 10 ms earlier',
    key: 'Shift+J',
    enabled: canEditBeats,
    run: () => nudgeBeat(-0.01),
  },
  cleaned: { group: 'Beats', label: 'Cleaned inputs over the raw ones', key: 'L', run: toggleCleaned },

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
  spectrogram: {
    group: 'Timeline',
    label: 'Spectrogram behind the rate',
    key: 'S',
    enabled: analysed,
    run: toggleSpectrogram,
  },

  play: { group: 'Video and ROIs', label: 'Play or pause', key: 'Space', icon: Play, run: togglePlayback },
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

  analyse: {
    group: 'Recording',
    label: 'Analyse with the present ROIs and roles',
    key: 'Ctrl+Enter',
    icon: RefreshCw,
    enabled: unlocked,
    run: () => analyse(parametersOf(useReview.getState())),
  },
  method: {
    group: 'Recording',
    label: 'Change method and parameters',
    key: 'Shift+M',
    icon: SlidersHorizontal,
    enabled: unlocked,
    run: dialog('analyse'),
  },
  compare: {
    group: 'Recording',
    label: 'Compare two analyses',
    key: 'Shift+C',
    icon: Columns2,
    enabled: (store) => analysed(store) && recordingOf(store).analyses.length > 1,
    run: dialog('compare'),
  },
  summary: {
    group: 'Recording',
    label: 'Summary figures',
    key: 'F',
    icon: Table2,
    enabled: analysed,
    run: dialog('summary'),
  },
  offset: {
    group: 'Recording',
    label: 'Align the reference',
    key: 'O',
    icon: Link2,
    enabled: (store) => unlocked(store) && recordingOf(store).recording.referenceSpan !== null,
    run: dialog('offset'),
  },
  details: { group: 'Recording', label: 'Details and channels', key: 'D', icon: FilePen, run: dialog('recording') },
  audit: { group: 'Recording', label: 'Audit trail', key: 'H', icon: History, run: dialog('audit') },
  sign: {
    group: 'Recording',
    label: 'Sign the review',
    key: 'Shift+S',
    icon: PenLine,
    enabled: (store) => unlocked(store) && analysed(store) && recordingOf(store).flaws.length === 0,
    run: dialog('sign'),
  },
  reopen: { group: 'Recording', label: 'Reopen the review', icon: LockOpen, enabled: isLocked, run: dialog('reopen') },
  export: {
    group: 'Recording',
    label: 'Export a report or data',
    key: 'Ctrl+E',
    icon: Download,
    enabled: analysed,
    run: dialog('export'),
  },

  open: { group: 'Anywhere', label: 'Open recording', key: 'Ctrl+O', run: () => chooseRecording('files') },
  demo: { group: 'Anywhere', label: 'Try the demo', run: () => call('createDemo', {}) },
  recordings: {
    group: 'Anywhere',
    label: 'Back to the recordings',
    key: 'G',
    icon: ChevronLeft,
    run: () => showScreen('recordings'),
  },
  search: { group: 'Anywhere', label: 'Search the recordings', key: '/', run: focusSearch },
  studies: { group: 'Anywhere', label: 'Studies', run: () => showScreen('studies') },
  settings: { group: 'Anywhere', label: 'Settings', key: 'Ctrl+,', icon: Settings, run: dialog('settings') },
  help: { group: 'Anywhere', label: 'Keys and gestures', key: '?', icon: CircleHelp, run: dialog('help') },
  about: { group: 'Anywhere', label: 'About Pulsesift', icon: Info, run: dialog('about') },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;
