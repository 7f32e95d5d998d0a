import type { ReactNode } from 'react';
import { Choice, type Option } from '../../ui/controls/Field.tsx';

interface PicksProps<Value> {
  legend: string;
  /** A `title` explains an acronym. */
  options: (Option<Value> & { title?: string })[];
  value?: Value[];
  /** One to a row. */
  isWide?: boolean;
  onChange(value: Value[] | undefined): void;
}

/** None ticked is `undefined`, which leaves the choice to the study. */
export function Picks<Value extends string | number>({
  legend,
  options,
  value = [],
  isWide,
  onChange,
}: PicksProps<Value>): ReactNode {
  const toggle = (changed: Value, isOn: boolean): void => {
    const chosen = options
      .map((option) => option.value)
      .filter((one) => (one === changed ? isOn : value.includes(one)));
    onChange(chosen.length > 0 ? chosen : undefined);
  };
  return (
    <fieldset className="study-picks">
      <legend>{legend}</legend>
      <div className={isWide ? 'wide' : undefined}>
        {options.map((option) => (
          <div key={option.value} title={option.title}>
            <Choice
              label={option.label}
              value={value.includes(option.value)}
              onChange={(isOn) => toggle(option.value, isOn)}
            />
          </div>
        ))}
      </div>
    </fieldset>
  );
}
