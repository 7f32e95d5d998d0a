import { type ComponentProps, Fragment, type ReactNode, useId, useRef } from 'react';

interface Labelled {
  label: string;
  help?: ReactNode;
}

function Field({ label, help, children }: Labelled & { children(id: string): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children(id)}
      {help && <span className="muted small">{help}</span>}
    </div>
  );
}

type Valued<Tag extends 'input' | 'select' | 'textarea', Value> = Omit<ComponentProps<Tag>, 'value' | 'onChange'> & {
  value: Value;
  onChange(value: NoInfer<Value>): void;
};

export function TextField({ label, help, onChange, ...rest }: Labelled & Valued<'input', string>): ReactNode {
  return (
    <Field label={label} help={help}>
      {(id) => (
        <input
          id={id}
          className="input"
          autoComplete="off"
          onChange={(event) => onChange(event.target.value)}
          {...rest}
        />
      )}
    </Field>
  );
}

export function TextArea({ label, help, onChange, ...rest }: Labelled & Valued<'textarea', string>): ReactNode {
  return (
    <Field label={label} help={help}>
      {(id) => (
        <textarea
          id={id}
          className="input"
          maxLength={5000}
          onChange={(event) => onChange(event.target.value)}
          onKeyDown={(event) =>
            event.key === 'Enter' && (event.ctrlKey || event.metaKey) && event.currentTarget.form?.requestSubmit()
          }
          {...rest}
        />
      )}
    </Field>
  );
}

/** An empty field is `undefined`. */
export function NumberField({ value, onChange, ...rest }: Labelled & Valued<'input', number | undefined>): ReactNode {
  return (
    <TextField
      type="number"
      step="any"
      value={(value ?? '') as string}
      onChange={(text) => onChange(text === '' ? undefined : Number(text))}
      {...rest}
    />
  );
}

export interface Option<Value> {
  value: Value;
  label: string;
}

export function optionsOf<Value extends string>(labels: Record<Value, string>): Option<Value>[] {
  return (Object.entries(labels) as [Value, string][]).map(([value, label]) => ({ value, label }));
}

type SelectProps<Value> = Valued<'select', Value> & { options: Option<Value>[] };

export function Select<Value extends string>({
  options,
  onChange,
  className = '',
  ...rest
}: SelectProps<Value>): ReactNode {
  return (
    <select className={`input ${className}`} onChange={(event) => onChange(event.target.value as Value)} {...rest}>
      {options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

type NumberSelectProps = Valued<'select', number> & { values: number[]; labelOf(value: number): string };

/** For a toolbar. Once the mouse has chosen, the keys act on the screen again. */
export function NumberSelect({ values, labelOf, value, onChange, ...rest }: NumberSelectProps): ReactNode {
  const byMouse = useRef(false);
  return (
    <Select
      className="bare compact"
      options={values.map((one) => ({ value: String(one), label: labelOf(one) }))}
      value={String(value)}
      onPointerDown={() => (byMouse.current = true)}
      onKeyDown={() => (byMouse.current = false)}
      onInput={({ currentTarget }) => byMouse.current && currentTarget.blur()}
      onChange={(text) => onChange(Number(text))}
      {...rest}
    />
  );
}

export function SelectField<Value extends string>({ label, help, ...rest }: Labelled & SelectProps<Value>): ReactNode {
  return (
    <Field label={label} help={help}>
      {(id) => <Select id={id} {...rest} />}
    </Field>
  );
}

/** A checkbox, or with `type="radio"` one of a group. */
export function Choice({ label, help, value, onChange, ...rest }: Labelled & Valued<'input', boolean>): ReactNode {
  return (
    <label className="choice">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} {...rest} />
      <span>
        {label}
        {help && <span className="muted small">{help}</span>}
      </span>
    </label>
  );
}

/** Names and values. A row without a value is left out. */
export function Facts({ rows }: { rows: [string, ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {rows
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}
