import { Check, type LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { Button, type ButtonProps } from './Button.tsx';

export interface MenuItem {
  /** Where labels may repeat. */
  id?: string;
  label: string;
  icon?: LucideIcon;
  disabled?: boolean;
  /** Given for a switch, which leaves the menu open. */
  checked?: boolean;
  run(): unknown;
}

function Item({ label, icon: Icon, disabled, checked, run }: MenuItem): ReactNode {
  if (checked !== undefined)
    return (
      <DropdownMenu.CheckboxItem
        className="menu-item row"
        checked={checked}
        onCheckedChange={() => run()}
        onSelect={(event) => event.preventDefault()}
      >
        <Check aria-hidden visibility={checked ? 'visible' : 'hidden'} />
        {label}
      </DropdownMenu.CheckboxItem>
    );
  return (
    <DropdownMenu.Item className="menu-item row" disabled={disabled} onSelect={() => run()}>
      {Icon && <Icon className="muted" aria-hidden />}
      {label}
    </DropdownMenu.Item>
  );
}

export function Menu({ items, ...button }: ButtonProps & { items: MenuItem[] }): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button {...button} />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" sideOffset={4} collisionPadding={6} align="start">
          {items.map((item) => (
            <Item key={item.id ?? item.label} {...item} />
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
