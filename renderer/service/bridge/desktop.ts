import type { Bridge, DesktopApi } from '../../../shared/contract/bridge.ts';

export function desktopBridge({ operations, onEvent, onMenu, dialogs, pathOf }: DesktopApi<File>): Bridge<File> {
  return {
    call: (name, input) => operations[name](input) as Promise<never>,
    onEvent,
    onMenu,
    dialogs,
    async pathsOf(files) {
      const paths = files.map((file) => pathOf(file));
      const file = files[paths.indexOf('')]?.name;
      if (file === undefined) return { ok: true, value: paths };
      return { ok: false, problem: { file, cause: 'This is not a file on disk.', remedy: 'Save it, then open it.' } };
    },
  };
}
