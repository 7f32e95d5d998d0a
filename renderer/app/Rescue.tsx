import { Component, type ReactNode } from 'react';
import type { Problem } from '../../shared/errors.ts';
import { problemOf } from '../service/call.ts';
import { showScreen } from '../state/app.ts';
import { Button } from '../ui/controls/Button.tsx';
import { ProblemNotice } from '../ui/controls/Notice.tsx';

/** A fault while drawing must not leave an empty window. */
export class Rescue extends Component<{ children: ReactNode }, { problem: Problem | null }> {
  state: { problem: Problem | null } = { problem: null };

  static getDerivedStateFromError(error: unknown): { problem: Problem } {
    return { problem: problemOf(error) };
  }

  render(): ReactNode {
    if (!this.state.problem) return this.props.children;
    const leave = (): void => {
      showScreen('recordings');
      this.setState({ problem: null });
    };
    return (
      <main className="placeholder">
        <ProblemNotice problem={this.state.problem} actions={<Button onClick={leave}>Back to the recordings</Button>} />
      </main>
    );
  }
}
