import type { LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { Button, type ButtonProps } from './Button.tsx';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  disabled?: boolean;
  run(): unknown;
}

export function Menu({ items, ...button }: ButtonProps & { items: MenuItem[] }): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button {...button} />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" sideOffset={4} collisionPadding={6} align="start">
          {items.map(({ label, icon: Icon, disabled, run }) => (
            <DropdownMenu.Item key={label} className="menu-item row" disabled={disabled} onSelect={() => run()}>
              {Icon && <Icon className="muted" aria-hidden />}
              {label}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
