import { type ReactNode, useState } from 'react';
import type { ReadOptions } from '../../../shared/contract/recording.ts';
import type { Question } from '../../../shared/errors.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { ALIGN_LABELS } from './ClockFields.tsx';

export const OPTION_NAMES: Record<keyof ReadOptions, string> = {
  fs: 'Sampling rate (Hz)',
  frameRate: 'Frames per second',
  frameTimes: 'Frame times',
  encoding: 'Encoding',
  decimal: 'Decimal mark',
  timeUnit: 'Time unit',
  timeZone: 'Time zone',
  align: 'How the files lie',
  referenceChannel: 'Reference channel',
};

const CHOICE_NAMES: Record<string, string> = { '.': 'Point (1.5)', ',': 'Comma (1,5)', ...ALIGN_LABELS };

export function Answer({
  question,
  onAnswer,
}: {
  question: Question;
  onAnswer(options: ReadOptions): void;
}): ReactNode {
  const { option, prompt, choices } = question;
  const [text, setText] = useState('');
  const numeric = option === 'fs' || option === 'frameRate';
  const answer = (value: string): void => {
    if (value) onAnswer({ [option]: numeric ? Number(value) : value });
  };
  return (
    <fieldset className="row" aria-label={prompt}>
      <strong>{prompt}</strong>
      {choices?.map((choice) => (
        <Button key={choice} onClick={() => answer(choice)}>
          {CHOICE_NAMES[choice] ?? choice}
        </Button>
      ))}
      {(!choices || numeric) && (
        <>
          <input
            className="input"
            aria-label={prompt}
            type={numeric ? 'number' : 'text'}
            step="any"
            value={text}
            onChange={(event) => setText(event.target.value)}
            onKeyDown={(event) => {
              if (event.key !== 'Enter') return;
              // It would submit the dialog too.
              event.preventDefault();
              answer(text);
            }}
          />
          <Button disabled={!text} onClick={() => answer(text)}>
            Apply
          </Button>
        </>
      )}
    </fieldset>
  );
}
