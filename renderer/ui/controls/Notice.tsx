import { CircleAlert, CircleCheck, Info, LoaderCircle, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Problem } from '../../../shared/errors.ts';
import { baseName } from '../format.ts';

export type Tone = 'neutral' | 'accent' | 'good' | 'warn' | 'bad';

const ICONS: Record<Tone, LucideIcon> = {
  neutral: Info,
  accent: Info,
  good: CircleCheck,
  warn: TriangleAlert,
  bad: CircleAlert,
};

interface TonedProps {
  tone?: Tone;
  icon?: LucideIcon;
  children: ReactNode;
}

export function Badge({ tone = 'neutral', icon: Icon, children }: TonedProps): ReactNode {
  return (
    <span className={`badge tone-${tone}`}>
      {Icon && <Icon aria-hidden />}
      {children}
    </span>
  );
}

export function Notice({
  tone = 'neutral',
  icon: Icon = ICONS[tone],
  actions,
  children,
}: TonedProps & { actions?: ReactNode }): ReactNode {
  return (
    <div className={`notice row tone-${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div className="grow">{children}</div>
      {actions}
    </div>
  );
}

export function Warnings({ warnings }: { warnings: string[] }): ReactNode {
  return [...new Set(warnings)].map((warning) => (
    <Notice key={warning} tone="warn">
      {warning}
    </Notice>
  ));
}

export function ProblemNotice({ problem, actions }: { problem: Problem; actions?: ReactNode }): ReactNode {
  return (
    <Notice tone="bad" actions={actions}>
      {problem.file && <strong title={problem.file}>{baseName(problem.file)}: </strong>}
      {problem.cause} {problem.remedy}
    </Notice>
  );
}

/** Stands where content will be: it waits, or says why there is none. */
export function Pending({ problem, children }: { problem?: Problem | null; children?: ReactNode }): ReactNode {
  return (
    <div className="placeholder">
      {problem ? (
        <ProblemNotice problem={problem} />
      ) : (
        <span className="row">
          <LoaderCircle className="spin" aria-hidden />
          {children}
        </span>
      )}
    </div>
  );
}
