import { create } from 'zustand';
import type { Job, Request } from '../../shared/contract/api.ts';
import type { Figure } from '../../shared/contract/plot.ts';
import type { StudyResult } from '../../shared/contract/study.ts';
import { svgFileName, svgFileText } from '../../shared/figure/svg.ts';
import { call } from '../service/call.ts';
import { choosePaths, chooseSavePath } from './files.ts';
import { toast } from './toast.ts';

type StudyRequest = Request<'startStudy'>;

interface StudyStore {
  /** The form's contents outlive a visit to another screen. Without a design, it is the first question's. */
  draft: Partial<StudyRequest> & { recordingIds: string[] };
  runningIn: string | null;
  shown: { directory: string; result: StudyResult } | null;
}

export const useStudy = create<StudyStore>(() => ({ draft: { recordingIds: [] }, runningIn: null, shown: null }));

export function editDraft(changes: Partial<StudyRequest>): void {
  useStudy.setState(({ draft }) => ({ draft: { ...draft, ...changes } }));
}

export function editDesign(design: StudyRequest['design'], changes: object): void {
  editDraft({ design: { ...design, ...changes } });
}

export async function startStudy(request: StudyRequest): Promise<void> {
  useStudy.setState({ runningIn: request.directory });
  await call('startStudy', request);
}

async function showStudy(directory: string): Promise<void> {
  useStudy.setState({ shown: { directory, result: await call('getStudy', { directory }) } });
}

export async function onStudyJob({ state }: Job): Promise<void> {
  const directory = useStudy.getState().runningIn;
  if (state === 'done' && directory) await showStudy(directory);
}

export async function openStudy(): Promise<void> {
  const [directory] = await choosePaths("Choose a finished study's folder", 'folder');
  if (directory) await showStudy(directory);
}

export async function saveFigure(figure: Figure, number: number): Promise<void> {
  const path = await chooseSavePath('Save the figure', svgFileName(figure, number));
  if (!path) return;
  await call('saveFigure', { path, svg: svgFileText(figure) });
  toast(`The figure is saved as ${path}`, 'good');
}
