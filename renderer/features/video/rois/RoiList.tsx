import {
  Diamond,
  Download,
  Ellipsis,
  Eye,
  EyeOff,
  LocateFixed,
  ScanFace,
  Sparkles,
  Trash2,
  TriangleAlert,
  Upload,
} from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import type { Roi } from '../../../../shared/contract/roi.ts';
import { lastKnownShape } from '../../../../shared/roi/keyframes.ts';
import { seek } from '../../../state/review/navigation.ts';
import { useLocked, useRecording, useReview } from '../../../state/review/store.ts';
import {
  deleteRoi,
  exportRois,
  importRois,
  putRoi,
  ROLE_NAMES,
  suggestRois,
  trackRois,
} from '../../../state/rois/actions.ts';
import { chooseTool, selectRoi, useRoiTools } from '../../../state/rois/store.ts';
import { currentTimes, useTimes } from '../../../state/time.ts';
import { Button } from '../../../ui/controls/Button.tsx';
import { optionsOf, Select } from '../../../ui/controls/Field.tsx';
import { Menu, type MenuItem } from '../../../ui/controls/Menu.tsx';
import { drawnKeyframes, withKeyframe, withoutKeyframe } from './keyframes.ts';
import { QualityBadge, QualityText } from './Quality.tsx';

function keyframeItems(roi: Roi): MenuItem[] {
  const keyframes = drawnKeyframes(roi);
  const repositionHere = (): Promise<void> => {
    const { cursorS } = useReview.getState();
    selectRoi(roi.id);
    return putRoi(withKeyframe(roi, cursorS, lastKnownShape(roi, cursorS)));
  };
  return [
    { label: 'Add a keyframe at the cursor', icon: Diamond, run: repositionHere },
    { label: 'Follow the head from the cursor', icon: LocateFixed, run: () => trackRois([roi]) },
    ...keyframes.slice(1).map((keyframe) => ({
      label: `Remove the keyframe at ${currentTimes().time(keyframe.timeS, 2)}`,
      icon: Trash2,
      run: () => putRoi(withoutKeyframe(roi, keyframe)),
    })),
  ];
}

function RoiRow({ roi }: { roi: Roi }): ReactNode {
  const times = useTimes();
  const selected = useRoiTools(({ selectedId }) => selectedId === roi.id);
  const isLarge = useRoiTools((tools) => tools.isLarge);
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (selected) row.current?.scrollIntoView({ block: 'nearest' });
  }, [selected]);
  const keyframes = drawnKeyframes(roi).length;
  const tracked = keyframes < roi.keyframes.length;
  return (
    <li ref={row} className={`roi-row row ${selected ? 'selected' : ''}`} onFocus={() => selectRoi(roi.id)}>
      <Button
        icon={roi.hidden ? EyeOff : Eye}
        aria-label={`${roi.hidden ? 'Show' : 'Hide'} ${roi.name}`}
        hint="A hidden ROI is still analysed"
        onClick={() => putRoi({ ...roi, hidden: !roi.hidden })}
      />
      <input
        key={roi.name}
        className="input bare grow"
        aria-label={`Name of ${roi.name}`}
        maxLength={200}
        defaultValue={roi.name}
        onBlur={({ target }) => target.value !== roi.name && putRoi({ ...roi, name: target.value })}
        onKeyDown={({ key }) => key === 'Enter' && chooseTool('select')}
      />
      {roi.lost.length > 0 && (
        <Button
          className="lost-track"
          icon={TriangleAlert}
          hint={`Track lost: ${times.span(roi.lost[0])}`}
          onClick={() => seek(roi.lost[0].start)}
        />
      )}
      {roi.role !== 'exclusion' && <QualityBadge roi={roi} />}
      <Select
        className="bare muted"
        aria-label={`Role of ${roi.name}`}
        options={optionsOf(ROLE_NAMES)}
        value={roi.role}
        onChange={(role) => putRoi({ ...roi, role })}
      />
      <Menu
        variant="quiet"
        icon={tracked ? LocateFixed : Diamond}
        aria-label={`Keyframes of ${roi.name}`}
        hint="Keyframes and tracking"
        items={keyframeItems(roi)}
      >
        {keyframes > 1 && keyframes}
      </Menu>
      <Button icon={Trash2} hint={`Delete ${roi.name}`} onClick={() => deleteRoi(roi.id)} />
      {isLarge && <QualityText roi={roi} />}
    </li>
  );
}

export function RoiList(): ReactNode {
  const { rois } = useRecording().review;
  const locked = useLocked();
  const suggesting = useRoiTools((tools) => tools.suggesting);
  return (
    <div className="roi-list">
      <div className="panel-bar">
        <h2 className="grow">
          ROIs <span className="muted">{rois.length || ''}</span>
        </h2>
        <Menu
          variant="quiet"
          icon={Sparkles}
          disabled={locked || suggesting}
          items={[
            { label: 'Face, forehead and cheeks', icon: ScanFace, run: () => suggestRois('landmarks') },
            { label: 'Skin, for a covered or turned face', icon: Sparkles, run: () => suggestRois('skin') },
          ]}
        >
          {suggesting ? 'Looking…' : 'Suggest ROIs'}
        </Menu>
        <Button
          variant="quiet"
          icon={LocateFixed}
          hint="All ROIs follow the head from the cursor on"
          disabled={locked || rois.length === 0}
          onClick={() => trackRois(rois)}
        >
          Track
        </Button>
        <Menu
          icon={Ellipsis}
          hint="Import or export ROIs"
          items={[
            { label: 'Import ROIs…', icon: Upload, disabled: locked, run: importRois },
            { label: 'Export ROIs…', icon: Download, disabled: rois.length === 0, run: exportRois },
          ]}
        />
      </div>
      {rois.length === 0 ? (
        <p className="muted small roi-hint">
          With no ROI, the whole picture is searched for skin. Draw one to narrow the search, or an exclusion zone over
          eyes, tape and tubes.
        </p>
      ) : (
        <div className="roi-rows" tabIndex={locked ? 0 : undefined}>
          <fieldset disabled={locked}>
            <ul aria-label="ROIs">
              {rois.map((roi) => (
                <RoiRow key={roi.id} roi={roi} />
              ))}
            </ul>
          </fieldset>
        </div>
      )}
    </div>
  );
}
