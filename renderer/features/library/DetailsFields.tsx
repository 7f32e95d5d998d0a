import type { ReactNode } from 'react';
import type { Details } from '../../../shared/contract/review.ts';
import { TextField } from '../../ui/controls/Field.tsx';

export function DetailsFields({
  details,
  onChange,
}: {
  details: Details;
  onChange(details: Details): void;
}): ReactNode {
  return (
    <div className="columns">
      <TextField
        label="Name"
        required
        maxLength={200}
        value={details.name}
        onChange={(name) => onChange({ ...details, name })}
        data-autofocus
      />
      <TextField
        label="Patient"
        placeholder="Optional"
        maxLength={200}
        value={details.patient}
        onChange={(patient) => onChange({ ...details, patient })}
      />
    </div>
  );
}
