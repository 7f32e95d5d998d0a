import { create } from 'zustand';
import type { Job, Request } from '../../shared/contract/api.ts';
import type { StudyResult } from '../../shared/contract/study.ts';
import { call } from '../service/call.ts';

export type StudyRequest = Request<'startStudy'>;

interface StudyStore {
  /** The form's contents outlive a visit to another screen. */
  draft: Required<Pick<StudyRequest, 'design' | 'recordingIds'>> & Partial<StudyRequest>;
  runningIn: string | null;
  shown: { directory: string; result: StudyResult } | null;
}

export const useStudy = create<StudyStore>(() => ({
  draft: { design: { kind: 'compare', methods: ['auto'] }, recordingIds: [] },
  runningIn: null,
  shown: null,
}));

export function editDraft(changes: Partial<StudyRequest>): void {
  useStudy.setState(({ draft }) => ({ draft: { ...draft, ...changes } }));
}

export async function startStudy(request: StudyRequest): Promise<void> {
  useStudy.setState({ runningIn: request.directory });
  await call('startStudy', request);
}

export async function onStudyJob({ state }: Job): Promise<void> {
  const directory = useStudy.getState().runningIn;
  if (state === 'done' && directory)
    useStudy.setState({ shown: { directory, result: await call('getStudy', { directory }) } });
}
