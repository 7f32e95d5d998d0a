import type { LucideIcon } from 'lucide-react';
import { Tooltip } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';

export interface ButtonProps extends ComponentProps<'button'> {
  icon?: LucideIcon;
  variant?: 'plain' | 'primary' | 'quiet' | 'danger';
  /** Shown as a tooltip. It is also the name of a button that has only an icon. */
  hint?: string;
  shortcut?: string;
}

export function Button({
  icon: Icon,
  variant,
  hint,
  shortcut,
  children,
  className = '',
  ...rest
}: ButtonProps): ReactNode {
  const button = (
    <button
      type="button"
      className={`button ${variant ?? (children ? 'plain' : 'quiet')} ${children ? '' : 'icon'} ${className}`}
      aria-label={children ? undefined : hint}
      {...rest}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
  if (!hint) return button;
  return (
    <Tooltip.Root disableHoverableContent>
      {/* Focus that returns from a dialog or a menu should not open a tooltip. */}
      <Tooltip.Trigger asChild onFocus={(event) => event.relatedTarget || event.preventDefault()}>
        {button}
      </Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="tooltip row" sideOffset={5} collisionPadding={6}>
          {hint}
          {shortcut && <kbd>{shortcut}</kbd>}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}

interface SegmentedProps<Value> {
  label: string;
  value: Value;
  options: { value: Value; label: string; icon?: LucideIcon }[];
  onChange(value: NoInfer<Value>): void;
}

export function Segmented<Value extends string>({ label, value, options, onChange }: SegmentedProps<Value>): ReactNode {
  return (
    <fieldset className="segmented" aria-label={label}>
      {options.map((option) => (
        <Button
          key={option.value}
          variant="quiet"
          icon={option.icon}
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </Button>
      ))}
    </fieldset>
  );
}
