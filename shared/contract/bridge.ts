import type { OperationName, Reply, Request, Response, ServiceEvent } from './api.ts';

export type MenuCommand =
  | 'open'
  | 'importFolder'
  | 'importManifest'
  | 'manual'
  | 'demo'
  | 'export'
  | 'settings'
  | 'undo'
  | 'redo'
  | 'recordings'
  | 'studies'
  | 'help'
  | 'about';

/** A command, or an entry of Open Recent. */
export type MenuChoice = MenuCommand | { recordingId: string };

export interface NativeDialogs {
  /** Empty when cancelled. */
  open(request: { title: string; kind: 'file' | 'files' | 'folder' }): Promise<string[]>;
  save(request: { title: string; suggestedName: string }): Promise<string | null>;
}

/** The renderer's only way out: Electron's preload provides it, and a browser builds it over HTTP. */
export interface Bridge<DroppedFile> {
  call<Name extends OperationName>(name: Name, input: Request<Name>): Promise<Reply<Response<Name>>>;
  onEvent(listener: (event: ServiceEvent) => void): () => void;
  onMenu(listener: (choice: MenuChoice) => void): () => void;
  /** Null in a browser, where the renderer shows its own picker over `listDirectory`. */
  dialogs: NativeDialogs | null;
  /** Paths that the service can read. A browser uploads the files first. */
  pathsOf(files: DroppedFile[]): Promise<Reply<string[]>>;
}

/** What Electron's preload exposes: one function for each operation, and nothing of Electron itself. */
export interface DesktopApi<DroppedFile> extends Pick<Bridge<DroppedFile>, 'onEvent' | 'onMenu'> {
  operations: Record<OperationName, (input: unknown) => Promise<Reply<unknown>>>;
  dialogs: NativeDialogs;
  /** Empty for something that is not on disk. */
  pathOf(file: DroppedFile): string;
}
