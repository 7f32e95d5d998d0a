import { type ReactNode, useState } from 'react';
import { useRecording } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { TextField } from '../../ui/controls/Field.tsx';

interface TimeFieldProps {
  label: string;
  /** Undefined while the field is empty, or holds no time of the recording. */
  value: number | undefined;
  onChange(timeS: number | undefined): void;
  /** What an empty field means. Without it, a time is required. */
  placeholder?: string;
  /** Why this time will not do, though it is one of the recording. */
  objection?: string | false;
}

/** Times are shown rounded, so the recording's ends may be typed as they are shown. */
const ROUNDING_S = 1;

/** Takes and shows a time as the rest of the window does. Plain seconds can be typed too. */
export function TimeField({ label, value, onChange, placeholder, objection }: TimeFieldProps): ReactNode {
  const times = useTimes();
  const { durationS } = useRecording().recording;
  const [typed, setTyped] = useState<string | null>(null);
  const [nearS] = useState(value);
  const read = (text: string): number | undefined => {
    const timeS = times.parse(text, nearS);
    const isWithin = timeS !== null && timeS > -ROUNDING_S && timeS < durationS + ROUNDING_S;
    return isWithin ? Math.max(0, timeS) : undefined;
  };
  const fault =
    typed?.trim() && value === undefined
      ? `Type a time from ${times.time(0, 0)} to ${times.time(durationS, 0)}, or the seconds since the start.`
      : objection || '';
  return (
    <TextField
      ref={(input) => input?.setCustomValidity(fault)}
      label={label}
      help={fault}
      aria-invalid={fault !== ''}
      required={!placeholder}
      placeholder={placeholder}
      value={typed ?? (value === undefined ? '' : times.time(value))}
      onChange={(text) => {
        setTyped(text);
        onChange(read(text));
      }}
      onBlur={() => value !== undefined && setTyped(null)}
    />
  );
}
