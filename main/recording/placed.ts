import type { Alignment, Recording, RecordingSpec } from '../../shared/contract/recording.ts';
import type { SignalFile } from '../formats/signal-file.ts';
import { type OpenChannel, spanOf } from './channel.ts';
import { joinFiles, shiftFile } from './joined.ts';
import { judgeRoles } from './judge-roles.ts';
import { withNamedReference } from './named-reference.ts';
import type { OpenSource } from './source.ts';
import { asStored, channelsFrom } from './stored-channels.ts';

/** What was settled when a recording was imported, and holds for as long as it is reviewed. */
export type Settled = Pick<Recording, 'alignment' | 'clock' | 'channels' | 'annotatedBeats'>;

/** One file, or consecutive ones, on the recording's clock. */
export interface PlacedFile {
  file: SignalFile;
  /** The first of its sources, after which its channels are numbered. */
  source: number;
  isReference: boolean;
}

export function placedFiles(sources: OpenSource[], streams: Alignment['streams']): PlacedFile[] {
  return streams.flatMap((stream) => {
    const parts = stream.flatMap(({ source, shiftS }) => {
      const file = sources[source]?.signals;
      return file ? { file, shiftS } : [];
    });
    if (parts.length === 0) return [];
    const { source } = stream[0];
    const file = parts.length > 1 ? joinFiles(parts) : shiftFile(parts[0]);
    return { file, source, isReference: sources[source].source.kind === 'reference' };
  });
}

export const channelsIn = (channels: OpenChannel[], files: PlacedFile[]): OpenChannel[] =>
  files.flatMap(({ source }) => channelsFrom(channels, source));

async function channelsOf({ file, source, isReference }: PlacedFile, settled?: Settled): Promise<OpenChannel[]> {
  const roles = settled ? [] : await judgeRoles(file, isReference);
  const channels = file.channels.map((info, indexInFile): OpenChannel => {
    const sampled = { ...info, start: file.startS, file, indexInFile };
    return {
      ...sampled,
      ...spanOf(sampled),
      id: `${source}:${indexInFile}`,
      guessedRole: roles[indexInFile] ?? 'ignored',
    };
  });
  return settled ? asStored(channelsFrom(settled.channels, source), channels) : channels;
}

export async function allChannels(spec: RecordingSpec, files: PlacedFile[], settled?: Settled): Promise<OpenChannel[]> {
  const channels: OpenChannel[] = [];
  for (const file of files) channels.push(...(await channelsOf(file, settled)));
  const wanted = spec.options.referenceChannel;
  // A list of beats has no channel to choose.
  if (settled || !wanted || files.some(({ file, isReference }) => isReference && file.channels.length === 0))
    return channels;
  const offered = channelsIn(
    channels,
    files.filter(({ isReference }) => isReference || !spec.reference),
  );
  return withNamedReference(channels, offered, wanted, spec.reference ?? spec.files[spec.files.length - 1]);
}
