import { Sun } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { VideoInfo } from '../../../shared/contract/recording.ts';
import { usePicture } from '../../state/picture.ts';
import { useReview } from '../../state/review/store.ts';
import { type Tool, useRoiTools } from '../../state/rois/store.ts';
import { type Option, Select } from '../../ui/controls/Field.tsx';
import { significant } from '../../ui/format.ts';
import { CommandButton } from '../common/CommandButton.tsx';
import { Transport } from '../common/Transport.tsx';
import { MAPS, type Overlay } from './maps.ts';
import { RoiList } from './rois/RoiList.tsx';
import { Stage } from './Stage.tsx';
import './video.css';

const TOOLS: Tool[] = ['select', 'rectangle', 'ellipse', 'polygon', 'exclusion'];

const OVERLAYS: Option<Overlay>[] = [
  { value: 'none', label: 'No map' },
  { value: 'cells', label: 'Chosen cells' },
  ...Object.entries(MAPS).map(([value, { label }]) => ({ value: value as Overlay, label })),
];

function Brightness(): ReactNode {
  const gain = usePicture((store) => store.gain);
  return (
    <label className="row brightness muted" title={`Brightness ×${significant(gain, 2)}, for display only`}>
      <Sun aria-hidden />
      <input
        type="range"
        aria-label="Brightness"
        min={-1}
        max={6}
        step={0.25}
        value={Math.log2(gain)}
        onChange={({ target }) => usePicture.setState({ gain: 2 ** Number(target.value) })}
      />
    </label>
  );
}

/** `isLarge`: the ROIs are listed elsewhere, and the timeline with its buttons is out of sight. */
export function VideoPanel({ video, isLarge }: { video: VideoInfo; isLarge: boolean }): ReactNode {
  const camera = useReview((store) => store.modality === 'camera');
  const current = useRoiTools((tools) => tools.tool);
  const [overlay, setOverlay] = useState<Overlay>('none');
  return (
    <section className="panel" aria-label="Video">
      <div className="panel-bar video-tools">
        {camera ? (
          TOOLS.map((tool) => <CommandButton key={tool} name={tool} aria-pressed={tool === current} />)
        ) : (
          <h2>Video</h2>
        )}
        <span className="grow" />
        {isLarge && <Transport />}
        {isLarge && <span className="grow" />}
        <Brightness />
        {camera && <Select aria-label="Map" options={OVERLAYS} value={overlay} onChange={setOverlay} />}
      </div>
      <Stage video={video} overlay={camera ? overlay : 'none'} />
      {camera && !isLarge && <RoiList />}
    </section>
  );
}
