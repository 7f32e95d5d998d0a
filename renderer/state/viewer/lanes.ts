import type { Modality } from '../../../shared/contract/analysis.ts';
import type { Channel } from '../../../shared/contract/recording.ts';
import { MOST_CHANNELS_SHOWN } from '../../../shared/contract/signals.ts';
import { inputChannels, modalitiesOf } from '../../../shared/review/roles.ts';
import { goesWithReference, isLead } from '../../../shared/signals/channels.ts';
import { type ReviewStore, recordingOf, useReview } from '../review/store.ts';
import { standingOf } from '../review/windows.ts';
import { useViewer, type ViewerStore } from './store.ts';

export interface ChannelLane {
  kind: 'channel';
  id: string;
  name: string;
  channel: Channel;
  isLead: boolean;
  isReference: boolean;
}

/** What an analysis chose, window by window. */
export interface ChosenLane {
  kind: 'chosen';
  id: Modality;
  name: string;
}

/** The camera's signals that went into the current window. Where each ROI gave its colours, `inputs` are one ROI's. */
export interface InputsLane {
  kind: 'inputs';
  id: 'inputs' | 'other-inputs';
  name: string;
}

export type Lane = ChannelLane | ChosenLane | InputsLane;

const CHOSEN_NAMES: Record<Modality, string> = { camera: 'Camera pulse', ecg: 'ECG component' };
/** More of a monitor's other channels than this are shown only when asked for. */
const FEW = 4;
/** Slower channels hold a monitor's numbers, and come after the waves. */
const SLOWEST_WAVE_HZ = 5;

/** Every lane that can be shown, from the top, and whether it is. */
export function offeredLanes(store: ReviewStore, { picked }: Pick<ViewerStore, 'picked'>): [Lane, boolean][] {
  const state = recordingOf(store);
  const { recording, review } = state;
  const isEcg = store.modality === 'ecg';
  const channels = recording.channels
    .map(
      (channel): ChannelLane => ({
        kind: 'channel',
        id: channel.id,
        name: channel.name,
        channel,
        isLead: isLead(channel, review.roles),
        isReference: goesWithReference(channel, recording, review.roles),
      }),
    )
    .filter(({ isReference }) => !(isReference && review.blind));
  const inputs = inputChannels(recording.channels, review.roles, 'ecg');
  const leads = channels.filter(({ channel }) => inputs.includes(channel));
  const references = channels.filter(({ id, isReference }) => isReference && review.roles[id] !== 'ignored');
  const others = channels.filter((lane) => !leads.includes(lane) && !references.includes(lane));
  const chosen = (id: Modality): Lane => ({ kind: 'chosen', id, name: CHOSEN_NAMES[id] });
  const offered = modalitiesOf(recording, review.roles);
  const companions = offered.filter((one) => one !== store.modality && standingOf(state, store.chosenIds, one));
  const hasInputs = !isEcg && offered.includes('camera');
  const hasSeveralRois = review.rois.filter(({ role }) => role !== 'exclusion').length > 1;
  const groups: [Lane[], boolean][] = [
    [[...offered.filter((one) => one === store.modality), ...companions].map(chosen), true],
    [leads, isEcg || leads.length <= 2],
    ...[true, false].flatMap((isWave) => {
      const ofKind = (lanes: ChannelLane[]): Lane[] =>
        lanes.filter(({ channel }) => channel.fs >= SLOWEST_WAVE_HZ === isWave);
      return [
        [ofKind(references), references.length <= FEW],
        [ofKind(others), (isEcg || offered.length === 0) && others.length <= FEW],
      ] satisfies [Lane[], boolean][];
    }),
    [hasInputs ? [{ kind: 'inputs', id: 'inputs', name: 'Camera inputs' }] : [], true],
    [
      hasInputs && hasSeveralRois ? [{ kind: 'inputs', id: 'other-inputs', name: 'Inputs of the other ROIs' }] : [],
      false,
    ],
  ];
  return groups.flatMap(([lanes, atFirst]) =>
    lanes.map((lane): [Lane, boolean] => [lane, picked[`${store.modality} ${lane.id}`] ?? atFirst]),
  );
}

/** On a page it is one: the reviewer's choice, else the first lead of an ECG, else the topmost. */
export function shownLanes(store: ReviewStore, view: Pick<ViewerStore, 'picked' | 'page' | 'pageLaneId'>): Lane[] {
  const offered = offeredLanes(store, view);
  const shown = offered.flatMap(([lane, isShown]) => (isShown ? [lane] : [])).slice(0, MOST_CHANNELS_SHOWN);
  if (!view.page) return shown;
  const lane =
    offered.find(([{ id }]) => id === view.pageLaneId)?.[0] ??
    shown.find(({ kind }) => kind === 'channel' && store.modality === 'ecg') ??
    shown.find(({ kind }) => kind !== 'inputs');
  return lane ? [lane] : [];
}

export function pickLane({ id }: Lane, isShown: boolean): void {
  const key = `${useReview.getState().modality} ${id}`;
  useViewer.setState(({ page, picked }) => (page ? { pageLaneId: id } : { picked: { ...picked, [key]: isShown } }));
}
