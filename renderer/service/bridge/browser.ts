import type { Reply, ServiceEvent } from '../../../shared/contract/api.ts';
import type { Bridge } from '../../../shared/contract/bridge.ts';
import { decodeReply } from '../../../shared/contract/wire.ts';
import type { Problem } from '../../../shared/errors.ts';

const UNREACHABLE: Problem = {
  cause: 'Pulsesift is no longer running at this address.',
  remedy: 'Start it again and open the address that it prints. Everything confirmed so far is saved.',
};

/** Addresses are relative, so each carries the token that the page's own path holds. */
async function post<Value>(address: string, body: BodyInit): Promise<Reply<Value>> {
  try {
    const response = await fetch(address, { method: 'POST', body });
    if (response.ok) return decodeReply(await response.arrayBuffer()) as Reply<Value>;
    return { ok: false, problem: { cause: await response.text(), remedy: UNREACHABLE.remedy } };
  } catch {
    return { ok: false, problem: UNREACHABLE };
  }
}

function isReadable(file: File): Promise<boolean> {
  return (file.size > 0 ? file.slice(0, 1) : file).arrayBuffer().then(
    () => true,
    () => false,
  );
}

/** Files dropped together share a folder, so that a header finds its signal file. */
async function upload(files: File[]): Promise<Reply<string[]>> {
  for (const file of files) {
    if (await isReadable(file)) continue;
    const cause = 'A browser cannot hand over a folder or an unreadable file.';
    return {
      ok: false,
      problem: { file: file.name, cause, remedy: 'Choose it with "Open recording" or "Import many".' },
    };
  }
  const folder = crypto.randomUUID();
  const paths: string[] = [];
  for (const file of files) {
    const reply = await post<string>(`upload?${new URLSearchParams({ folder, name: file.name })}`, file);
    if (!reply.ok) return reply;
    paths.push(reply.value);
  }
  return { ok: true, value: paths };
}

export function browserBridge(): Bridge<File> {
  const events = new EventSource('events');
  // A job started before the stream is open could end unseen.
  const listening = new Promise((resolve) => {
    events.onopen = events.onerror = resolve;
  });
  return {
    call: (name, input) => listening.then(() => post(`call/${name}`, JSON.stringify(input))),
    onEvent(listener) {
      const relay = ({ data }: MessageEvent<string>): void => listener(JSON.parse(data) as ServiceEvent);
      events.addEventListener('message', relay);
      return () => events.removeEventListener('message', relay);
    },
    onMenu: () => () => {},
    dialogs: null,
    pathsOf: upload,
  };
}
