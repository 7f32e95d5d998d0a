// What pdf.js's legacy build still takes for granted, and Chrome 114 lacks.

function withResolvers(): object {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
}

function any(signals: AbortSignal[]): AbortSignal {
  const controller = new AbortController();
  for (const signal of signals) {
    const abort = (): void => controller.abort(signal.reason);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { signal: controller.signal });
  }
  return controller.signal;
}

if (!('withResolvers' in Promise)) Object.assign(Promise, { withResolvers });
if (!('any' in AbortSignal)) Object.assign(AbortSignal, { any });
