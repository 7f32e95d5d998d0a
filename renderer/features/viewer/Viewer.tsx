import { ChevronsDown } from 'lucide-react';
import { type MouseEvent, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { recordingOf, useReview } from '../../state/review/store.ts';
import { windowSpan } from '../../state/review/windows.ts';
import { useRoiTools } from '../../state/rois/store.ts';
import { useUnsavedBeats } from '../../state/viewer/beats.ts';
import { shownLanes } from '../../state/viewer/lanes.ts';
import { resize } from '../../state/viewer/navigation.ts';
import { pxPerMm, shownSpan, useViewer } from '../../state/viewer/store.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { ProblemNotice } from '../../ui/controls/Notice.tsx';
import { useSize } from '../../ui/controls/size.ts';
import { counted } from '../../ui/format.ts';
import { Canvas, type Surface } from '../../ui/plots/Canvas.tsx';
import { placeOver } from '../../ui/plots/draw.ts';
import { usePalette } from '../../ui/theme/palette.ts';
import { TimeAxis, TimeUnit } from '../common/TimeAxis.tsx';
import { Calipers } from './Calipers.tsx';
import { useCleaning } from './cleaning.ts';
import { drawStrips } from './draw-strips.ts';
import { Footer, Scrollbar } from './Footer.tsx';
import { Gutter } from './Gutter.tsx';
import { useGestures } from './gestures.ts';
import { layOut } from './layout.ts';
import { drawMarks, drawPageMarks, legendOf, marksIn } from './marks.ts';
import { leadingInputs } from './roi-inputs.ts';
import { Moving, Shade, Stretches } from './Stretches.tsx';
import { useSignals } from './signals.ts';
import { Toolbar } from './Toolbar.tsx';
import { tracksOf } from './tracks.ts';
import './viewer.css';

/** With the focus, the lanes take Up and Down for themselves. After a click those still mean the components. */
function leaveFocus(event: MouseEvent): void {
  event.preventDefault();
  (document.activeElement as HTMLElement | null)?.blur();
}

/** The recording's signals on one time axis, with all that was found and decided on them. */
export function Viewer(): ReactNode {
  // The cursor and the selection are drawn over the paper, and must not redraw it.
  useReview(useShallow(({ cursorS: _cursorS, range: _range, zoom: _zoom, ...rest }) => rest));
  useUnsavedBeats();
  const store = useReview.getState();
  const view = useViewer();
  const palette = usePalette();
  const [scroller, paper] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const [scrollTop, setScrollTop] = useState(0);
  const size = useSize(paper);
  useLayoutEffect(() => (size.width > 0 ? resize(size) : undefined), [size]);

  const { durationS, gaps } = recordingOf(store).recording;
  const span = shownSpan(view);
  const lanes = shownLanes(store, view);
  const fetched = useSignals(store, view, lanes);
  const cleaning = useCleaning(store, view.cleaned);
  const selectedRoiId = useRoiTools((tools) => tools.selectedId);
  const leading = leadingInputs(store, selectedRoiId);
  const tracks = tracksOf(lanes, { store, view, fetched, cleaning, leading });
  const inputLanes = lanes.flatMap(({ kind, id }) => (kind === 'inputs' ? id : []));
  const inputsRemark =
    leading && inputLanes.join() === 'inputs'
      ? `Inputs of ${leading.roi.name}. Select a ROI to see its own.`
      : undefined;
  const layout = layOut(view, tracks, scrollTop);
  const marks = marksIn(store, span, fetched.referenceBeats);
  const { handlers, isOverBeat, beatMove } = useGestures(paper, layout);
  const problem = fetched.problem ?? store.problem;
  const below = layout.strips.filter(({ top, height }) => top + height / 2 > view.size.height).length;
  const window = windowSpan(store);

  function draw(surface: Surface): void {
    drawStrips(surface, { layout, mmPx: view.page ? null : pxPerMm(view), durationS, gaps });
    if (view.page) drawPageMarks(surface, layout, marks);
    else drawMarks(surface, layout, marks, store.modality);
  }

  return (
    <div
      className="traces"
      aria-busy={store.loading || !fetched.isComplete}
      data-start={window.start}
      data-approximate={store.detail?.approximate}
      data-from={span.start}
      data-to={span.end}
      data-complete={fetched.isComplete}
    >
      <Toolbar hasLeads={tracks.some(({ lead }) => lead)} />
      <section
        aria-label="Signals"
        ref={scroller}
        className="lanes"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
        tabIndex={0}
        onMouseDown={leaveFocus}
        onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      >
        <Gutter layout={layout} isPage={view.page} durationS={durationS} />
        <div
          ref={paper}
          className={`paper ${view.tool} ${view.page ? 'of-page' : ''} ${isOverBeat || beatMove ? 'over-beat' : ''}`}
          {...handlers}
        >
          <Canvas
            label={`${tracks.map(({ name }) => name).join(', ')}, with ${counted(marks.beats.length, 'beat')}`}
            draw={draw}
          />
          {!view.page && <span className="beats-name muted">Beats, ms</span>}
          {view.page && <Shade layout={layout} span={window} className="window" />}
          <Stretches layout={layout} store={store} widthPx={view.size.width} />
          {beatMove && <Shade layout={layout} span={{ start: beatMove.toS, end: beatMove.toS }} className="legs" />}
          <Moving layout={layout} />
          {view.calipers && <Calipers layout={layout} calipers={view.calipers} />}
        </div>
      </section>
      {problem && <ProblemNotice problem={problem} />}
      <div className="viewer-axis">
        {below > 0 ? (
          <Button variant="quiet" icon={ChevronsDown} onClick={() => scroller.current?.scrollBy(0, 0.7 * size.height)}>
            {below} more
          </Button>
        ) : (
          <span className="muted">
            <TimeUnit />
          </span>
        )}
        <div>
          {!view.page && <div className="window-bar" title="The current window" style={placeOver(span, window)} />}
          {!view.page && <TimeAxis span={span} />}
        </div>
        <Scrollbar view={view} />
      </div>
      <Footer
        view={view}
        tracks={tracks}
        legend={legendOf(marks, view.page, palette)}
        remark={cleaning?.text ?? inputsRemark}
      />
    </div>
  );
}
