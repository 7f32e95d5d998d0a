import { Expand, Maximize2, Move, Shrink, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactNode, useEffect, useLayoutEffect, useRef } from 'react';
import type { VideoInfo } from '../../../shared/contract/recording.ts';
import type { Roi } from '../../../shared/contract/roi.ts';
import { forgetPicture, loadPicture, usePicture } from '../../state/picture.ts';
import { usePlayback } from '../../state/playback.ts';
import { useLocked, useRecording, useReview } from '../../state/review/store.ts';
import { clamp } from '../../state/review/windows.ts';
import { NOTHING_IN_HAND, type Tool, useRoiTools } from '../../state/rois/store.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Pending } from '../../ui/controls/Notice.tsx';
import { CommandButton } from '../common/CommandButton.tsx';
import { MapKey, MapLayer, useMaps } from './MapLayer.tsx';
import type { Overlay } from './maps.ts';
import { useRoiGestures } from './rois/gestures.ts';
import { QualityCaption, useGrading } from './rois/Quality.tsx';
import { RoiLayer } from './rois/RoiLayer.tsx';
import { useViewport, type Viewport, ZOOM_STEP } from './viewport.ts';

const HINTS: Record<Tool, string | null> = {
  select: null,
  rectangle: 'Drag over the skin',
  ellipse: 'Drag over the skin',
  polygon: 'Click each corner, then the first one again',
  exclusion: 'Drag over what must be left out',
};

/** Widths are asked for in steps, so that zooming does not fetch a frame for every notch of the wheel. */
const WIDTH_STEP_PX = 320;

const IN_STEP_S = 0.5;
/** From this scale on, each source pixel is drawn as a square. */
const SHARP_SCALE = 6;
const NO_ROIS: Roi[] = [];

function Frame(): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const picture = usePicture((store) => store.picture);
  useLayoutEffect(() => {
    if (picture)
      canvas.current
        ?.getContext('2d')
        ?.putImageData(new ImageData(new Uint8ClampedArray(picture.rgba), picture.width), 0, 0);
  }, [picture]);
  return picture && <canvas ref={canvas} width={picture.width} height={picture.height} data-time={picture.timeS} />;
}

/** Says so when the picture is not that of the cursor: in a gap, past the video's end, or when decoding falls behind. */
function FrameTime({ frameRate }: { frameRate: number }): ReactNode {
  const times = useTimes();
  const timeS = usePicture((store) => store.picture?.timeS);
  const nearS = usePlayback(({ rate }) => Math.max(IN_STEP_S * Math.max(1, rate), 2 / frameRate));
  const isOff = useReview(({ cursorS }) => Math.abs((timeS ?? cursorS) - cursorS) > nearS);
  return isOff && <p className="stage-caption frame-time small">This frame is from {times.time(timeS ?? 0, 1)}</p>;
}

function ArrowsCaption({ name }: { name: string | undefined }): ReactNode {
  return (
    <p className="stage-caption row small" role="status">
      <Move aria-hidden />
      <span className="clip">Arrows move {name ?? 'the picture'}</span>
      <kbd>Enter</kbd> ends
    </p>
  );
}

function ViewButtons({ viewport, canEnlarge }: { viewport: Viewport; canEnlarge: boolean }): ReactNode {
  const isLarge = useRoiTools((tools) => tools.isLarge) && canEnlarge;
  const { zoomed, zoomBy } = viewport;
  return (
    <div className="stage-buttons">
      {canEnlarge && (
        <CommandButton name="largePicture" variant="plain" icon={isLarge ? Shrink : Expand} aria-pressed={isLarge} />
      )}
      {isLarge && (
        <Button
          variant="plain"
          icon={ZoomIn}
          hint="Zoom in on the picture"
          shortcut="+"
          onClick={() => zoomBy(ZOOM_STEP)}
        />
      )}
      {isLarge && zoomed && (
        <Button
          variant="plain"
          icon={ZoomOut}
          hint="Zoom out of the picture"
          shortcut="-"
          onClick={() => zoomBy(1 / ZOOM_STEP)}
        />
      )}
      {zoomed && <Button variant="plain" icon={Maximize2} hint="Show the whole picture" onClick={() => zoomBy(0)} />}
    </div>
  );
}

/** The frame at the cursor, under its map and its ROIs. */
export function Stage({ video, overlay }: { video: VideoInfo; overlay: Overlay }): ReactNode {
  const stage = useRef<HTMLDivElement>(null);
  const viewport = useViewport(stage, video);
  const { scale, left, top } = viewport;
  const { review, sourceStatus } = useRecording();
  const cursorS = useReview((store) => store.cursorS);
  const playing = useReview((store) => store.playing);
  const camera = useReview((store) => store.modality === 'camera');
  const editable = !useLocked() && camera;
  const tool = useRoiTools((tools) => (editable ? tools.tool : 'select'));
  const { picture, problem, gain } = usePicture();
  const maps = useMaps(overlay !== 'none');
  const { rois, draft, outline, handlers } = useRoiGestures(review.rois, cursorS, viewport, editable);
  const hasArrows = useRoiTools((tools) => tools.hasArrows);
  const selectedId = useRoiTools((tools) => tools.selectedId);
  const inHand = draft ?? rois.find(({ id }) => id === selectedId);
  useGrading(camera ? rois : NO_ROIS, draft !== null);

  const maxWidth = clamp(
    Math.ceil((video.width * scale * devicePixelRatio) / WIDTH_STEP_PX) * WIDTH_STEP_PX,
    16,
    clamp(video.width, 16, 4096),
  );

  useEffect(() => forgetPicture, []);
  useEffect(() => () => useRoiTools.setState({ ...NOTHING_IN_HAND, isLarge: false }), []);
  // LoadPicture reads these from the stores.
  useEffect(() => {
    usePicture.setState({ maxWidth });
    void loadPicture();
  }, [cursorS, playing, gain, maxWidth, sourceStatus]);

  return (
    <div className={`stage-frame ${hasArrows ? 'has-arrows' : ''}`}>
      <div
        ref={stage}
        id="frame"
        className={`stage ${tool === 'select' ? '' : 'drawing'} ${viewport.zoomed ? 'zoomed' : ''}`}
        role="application"
        aria-label="Video frame"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that place and move ROIs
        tabIndex={0}
        onWheel={(event) => viewport.zoomBy(Math.exp(-event.deltaY / 400), event)}
        {...handlers}
      >
        {!picture && <Pending problem={problem} />}
        <div
          className={`picture ${scale >= SHARP_SCALE ? 'sharp' : ''}`}
          style={{ left, top, width: video.width * scale, height: video.height * scale }}
        >
          <Frame />
          {overlay !== 'none' && maps.value && <MapLayer maps={maps.value} overlay={overlay} scale={scale} />}
          <svg viewBox={`0 0 ${video.width} ${video.height}`} aria-hidden>
            {picture && <RoiLayer rois={rois} timeS={cursorS} scale={scale} outline={outline} editable={editable} />}
          </svg>
        </div>
      </div>
      <div className="stage-captions">
        {inHand && <QualityCaption roi={inHand} />}
        {hasArrows && <ArrowsCaption name={editable ? inHand?.name : undefined} />}
        {!draft && (HINTS[tool] || overlay !== 'none') && (
          <p className="stage-caption row small">
            {HINTS[tool] ?? (overlay !== 'none' && <MapKey overlay={overlay} maps={maps} />)}
          </p>
        )}
      </div>
      <FrameTime frameRate={video.frameRate} />
      <ViewButtons viewport={viewport} canEnlarge={camera} />
    </div>
  );
}
