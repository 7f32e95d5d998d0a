import type { OperationName, Reply, Request, Response } from '../../shared/contract/api.ts';
import { InputError, type Problem } from '../../shared/errors.ts';
import { bridge } from './bridge/index.ts';

export function replyValue<Value>(reply: Reply<Value>): Value {
  if (!reply.ok) throw new InputError(reply.problem);
  return reply.value;
}

/** Rejects with the service's problem. One that nothing catches is shown as a toast. */
export async function call<Name extends OperationName>(name: Name, input: Request<Name>): Promise<Response<Name>> {
  return replyValue(await bridge.call(name, input));
}

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError) return error.problem;
  return {
    cause: `Something went wrong (${error instanceof Error ? error.message : String(error)}).`,
    remedy: 'Your confirmed decisions are stored. Try again.',
  };
}

/** Runs one `work` at a time. Calls made meanwhile share a single further run. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<unknown> = Promise.resolve();
  let waiting: Promise<void> | null = null;
  return () => {
    if (waiting) return waiting;
    const next = running.then(() => {
      waiting = null;
      return work();
    });
    waiting = next;
    running = next.catch(() => undefined);
    return next;
  };
}
