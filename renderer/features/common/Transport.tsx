import { Pause, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { PLAYBACK_RATES, usePlayback } from '../../state/playback.ts';
import { useReview } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { NumberSelect } from '../../ui/controls/Field.tsx';
import { CommandButton } from './CommandButton.tsx';

function CursorTime(): ReactNode {
  const times = useTimes();
  return (
    <span className="numeric timeline-clock" role="timer">
      {useReview((store) => times.time(store.cursorS, 2))}
    </span>
  );
}

export function Transport(): ReactNode {
  const times = useTimes();
  const playing = useReview((store) => store.playing);
  const hasClock = useReview((store) => Boolean(store.state?.recording.clock));
  const { rate, looping } = usePlayback();
  return (
    <>
      <CommandButton name="previousFrame" />
      <CommandButton name="play" icon={playing ? Pause : Play} />
      <CommandButton name="nextFrame" />
      <CommandButton name="loop" aria-pressed={looping} />
      <NumberSelect
        aria-label="Playback speed"
        values={PLAYBACK_RATES}
        labelOf={(value) => `${value}×`}
        value={rate}
        onChange={(chosen) => usePlayback.setState({ rate: chosen })}
      />
      <CursorTime />
      {hasClock && <CommandButton name="timeDisplay" aria-pressed={times.isClock} />}
    </>
  );
}
