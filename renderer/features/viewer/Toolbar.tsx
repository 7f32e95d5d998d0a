import { Check, Funnel, Layers, ListChecks, Shrink } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { BASELINE_HZ, MUSCLE_HZ } from '../../../shared/signals/display-filters.ts';
import { useReview } from '../../state/review/store.ts';
import { isPreviewing, viewedComponent } from '../../state/review/windows.ts';
import { changeFilters, setGain } from '../../state/viewer/actions.ts';
import { offeredLanes, pickLane, shownLanes } from '../../state/viewer/lanes.ts';
import { rescale } from '../../state/viewer/navigation.ts';
import { GAINS, gainOf, OWN_SCALE, ROW_LENGTHS_S, SPEEDS, speedOf, useViewer } from '../../state/viewer/store.ts';
import { NumberSelect } from '../../ui/controls/Field.tsx';
import { Menu } from '../../ui/controls/Menu.tsx';
import { Badge } from '../../ui/controls/Notice.tsx';
import { duration, fixed, significant } from '../../ui/format.ts';
import { CommandButton } from '../common/CommandButton.tsx';
import { Transport } from '../common/Transport.tsx';
import { isInUse } from './tracks.ts';

function ViewedComponent(): ReactNode {
  const component = useReview((store) => (store.loading ? null : viewedComponent(store)));
  const inUse = useReview(isInUse);
  const previewing = useReview(isPreviewing);
  if (!component) return null;
  return (
    <>
      <h3 className="clip" title={component.label}>
        {component.label}
      </h3>
      {inUse ? (
        <Badge tone="accent" icon={Check}>
          In use
        </Badge>
      ) : (
        <span className="muted numeric clip">{fixed(component.heartRate, 0, 'bpm')}</span>
      )}
      {!inUse && !previewing && (
        <CommandButton name="choose" aria-label="Use this component">
          Use
        </CommandButton>
      )}
    </>
  );
}

function LaneMenu(): ReactNode {
  useReview(useShallow(({ state, modality, chosenIds }) => [state, modality, chosenIds]));
  const view = useViewer(useShallow(({ picked, page, pageLaneId }) => ({ picked, page, pageLaneId })));
  const store = useReview.getState();
  const shown = shownLanes(store, view).map(({ id }) => id);
  const items = offeredLanes(store, view)
    .filter(([{ kind }]) => !view.page || kind !== 'inputs')
    .map(([lane]) => ({
      id: lane.id,
      label:
        lane.kind === 'channel'
          ? `${lane.name} (${lane.channel.unit || 'a.u.'}, ${significant(lane.channel.fs, 4)} Hz)`
          : lane.name,
      checked: shown.includes(lane.id),
      run: () => pickLane(lane, !shown.includes(lane.id)),
    }));
  return <Menu icon={ListChecks} aria-label="Channels" title="Channels" items={items} />;
}

function FilterMenu(): ReactNode {
  const { baseline, mainsHz, muscle } = useViewer((view) => view.filters);
  const items = [
    {
      label: `Baseline: high-pass at ${BASELINE_HZ} Hz, which can alter the ST segment`,
      checked: baseline,
      run: () => changeFilters(() => ({ baseline: !baseline })),
    },
    ...([50, 60] as const).map((hz) => ({
      label: `Mains: ${hz} Hz`,
      checked: mainsHz === hz,
      run: () => changeFilters(() => ({ mainsHz: mainsHz === hz ? null : hz })),
    })),
    {
      label: `Muscle: low-pass at ${MUSCLE_HZ} Hz, which can hide pacing spikes`,
      checked: muscle,
      run: () => changeFilters(() => ({ muscle: !muscle })),
    },
  ];
  const className = baseline || mainsHz || muscle ? 'filtering' : '';
  return <Menu icon={Funnel} className={className} aria-label="Filters" title="Display filters" items={items} />;
}

/** `hasLeads`: gain and filters act on nothing else. */
export const Toolbar = memo(function Toolbar({ hasLeads }: { hasLeads: boolean }): ReactNode {
  const { page, pageRowS, tool, cleaned, enlarged, speed, gain } = useViewer(
    useShallow((view) => {
      const { page, pageRowS, tool, cleaned, enlarged } = view;
      return { page, pageRowS, tool, cleaned, enlarged, speed: speedOf(view), gain: gainOf(view) };
    }),
  );
  return (
    <div className="panel-bar viewer-tools">
      {enlarged && <Transport />}
      <div className="row grow viewed">
        <ViewedComponent />
      </div>
      {page ? (
        <NumberSelect
          aria-label="Length of a row"
          values={ROW_LENGTHS_S}
          labelOf={(lengthS) => `${duration(lengthS)} rows`}
          value={pageRowS}
          onChange={(chosen) => rescale({ pageRowS: chosen })}
        />
      ) : (
        <NumberSelect
          aria-label="Paper speed"
          values={SPEEDS}
          labelOf={(value) => `${value} mm/s`}
          value={speed}
          onChange={(chosen) => rescale({ speed: chosen })}
        />
      )}
      {hasLeads && (
        <NumberSelect
          aria-label="Gain"
          values={GAINS}
          labelOf={(value) => (value === OWN_SCALE ? 'Own scale' : `${value} mm/mV`)}
          value={gain}
          onChange={setGain}
        />
      )}
      {hasLeads && <FilterMenu />}
      <LaneMenu />
      <CommandButton name="cleaned" aria-label="Cleaned" icon={Layers} aria-pressed={cleaned} />
      <CommandButton name="calipers" aria-pressed={tool === 'calipers'} />
      <CommandButton name="selectStretch" aria-pressed={tool === 'select'} />
      <CommandButton name="pin" />
      <CommandButton name="page" aria-pressed={page} />
      <CommandButton name="enlarge" aria-pressed={enlarged} {...(enlarged && { icon: Shrink })} />
    </div>
  );
});
