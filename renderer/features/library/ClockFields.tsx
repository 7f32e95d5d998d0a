import type { ReactNode } from 'react';
import type { ReadOptions, RecordingDescription } from '../../../shared/contract/recording.ts';
import { machineZone } from '../../../shared/time/zones.ts';
import { optionsOf, SelectField } from '../../ui/controls/Field.tsx';

export const ALIGN_LABELS: Record<NonNullable<ReadOptions['align']>, string> = {
  stated: 'By their stated starts',
  together: 'They start together',
  follow: 'Like files follow each other',
};

interface ClockFieldsProps {
  recording: RecordingDescription;
  options: ReadOptions;
  onChange(options: ReadOptions): void;
}

/** Overrules how the files were put on one clock, where there is anything to overrule. */
export function ClockFields({ recording: { sources, clock }, options, onChange }: ClockFieldsProps): ReactNode {
  const zones = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone'), options.timeZone ?? 'UTC'])];
  return (
    <div className="columns">
      {sources.length > 1 && (
        <SelectField
          label="How the files lie in time"
          options={optionsOf(ALIGN_LABELS)}
          value={options.align ?? 'stated'}
          onChange={(align) => onChange({ align: align === 'stated' ? undefined : align })}
        />
      )}
      {clock?.hasDate && (
        <SelectField
          label="Time zone of the recording"
          options={[
            { value: '', label: `Not named (this computer has ${machineZone()})` },
            ...zones.map((zone) => ({ value: zone, label: zone })),
          ]}
          value={options.timeZone ?? ''}
          onChange={(zone) => onChange({ timeZone: zone || undefined })}
        />
      )}
    </div>
  );
}
