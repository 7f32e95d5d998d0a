import type { Analysis, Estimate, Parameters } from '../../shared/contract/analysis.ts';
import type { Recording } from '../../shared/contract/recording.ts';
import type { AuditEvent, Details, FreeText, Interval, Note, Pin, Signature } from '../../shared/contract/review.ts';
import type { Roi } from '../../shared/contract/roi.ts';
import { type Stamp, UNNAMED } from '../../shared/review/decide.ts';
import { inputChannels, type Roles } from '../../shared/review/roles.ts';
import { studyCodeOf } from '../../shared/review/study-code.ts';
import { withSourcePaths } from '../recording/spec.ts';
import { anyOf, blanker } from './blanking.ts';
import { channelName, harmlessWarnings, roiName, sourceName, unitName } from './names.ts';

export const ANONYMOUS: Details = { name: 'De-identified recording', patient: '' };
const LEFT_OUT = '[left out]';

export interface RedactorOptions {
  dropFreeText: boolean;
  /** The reviewer's name in the settings. */
  declaredName: string;
  /** What stands for a date. */
  undated(iso: string): string;
}

/** Numbers things in the order in which it meets them. */
function numbering(): (key: string) => number {
  const numbers = new Map<string, number>();
  return (key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
}

/** Rebuilds the parts of one recording's review from what is known to be harmless, and lists the free text it lets pass. */
export class Redactor {
  readonly #recording: Recording;
  readonly #options: RedactorOptions;
  readonly #blank: (text: string) => string;
  readonly #declared: Set<string>;
  readonly #passed = new Map<string, FreeText>();
  readonly #numbers = { reviewer: numbering(), roi: numbering(), mark: numbering(), pin: numbering() };

  constructor(recording: Recording, events: AuditEvent[], options: RedactorOptions) {
    this.#recording = recording;
    this.#options = options;
    const everSet = <Value>(wanted: string): Value[] =>
      events.flatMap(({ changes }) =>
        changes.flatMap(({ key, after }) => (key === wanted && after ? (after as Value) : [])),
      );
    const details = everSet<Details>('details');
    const files = recording.sources.map(({ path }) => path.split(/[\\/]/).at(-1) ?? '');
    // A recording called "1" or "ECG" identifies nobody, and blanking that would garble the notes.
    const titles = details.map(({ name }) => name).filter((name) => name.length > 3);
    this.#blank = blanker(
      details.map(({ patient }) => patient),
      [...titles, ...files],
    );
    // In format 1 an event may carry the computer account's name, and looks no different. A signer's was declared.
    this.#declared = new Set([
      options.declaredName,
      ...everSet<Signature>('signature').map(({ reviewer }) => reviewer),
    ]);
    for (const { reviewer } of events) if (!this.#isKept(reviewer)) this.#numbers.reviewer(reviewer);
  }

  get freeText(): FreeText[] {
    return [...this.#passed.values()];
  }

  #isKept(name: string): boolean {
    return name === UNNAMED || (this.#declared.has(name) && !this.#options.dropFreeText);
  }

  #pass(kind: FreeText['kind'], text: string): string {
    this.#passed.set(`${kind} ${text}`, { kind, text });
    return text;
  }

  /** Text that was withdrawn never leaves. */
  text(kind: FreeText['kind'], typed: string, isStanding = true): string {
    if (!typed.trim()) return '';
    return isStanding && !this.#options.dropFreeText ? this.#pass(kind, this.#blank(typed)) : LEFT_OUT;
  }

  stamp({ reviewer, at }: Stamp): Stamp {
    const shown = !this.#isKept(reviewer)
      ? `Reviewer ${this.#numbers.reviewer(reviewer) + 1}`
      : reviewer === UNNAMED
        ? reviewer
        : this.#pass('reviewer', this.#blank(reviewer));
    return { reviewer: shown, at: this.#options.undated(at) };
  }

  /** Besides its stamp and a rejection's reason, a decision holds only numbers and our own words. */
  decision<One extends Stamp & { reason?: string }>(decision: One, isStanding = true): One {
    const reason = decision.reason && this.text('rejection', decision.reason, isStanding);
    return { ...decision, ...this.stamp(decision), ...(reason && { reason }) };
  }

  note({ modality, start, end, text }: Note, isStanding = true): Note {
    return { modality, start, end, text: this.text('note', text, isStanding) };
  }

  markId(id: string): string {
    return `mark-${this.#numbers.mark(id) + 1}`;
  }

  mark({ id, start, end, label }: Interval, isStanding = true): Interval {
    return { id: this.markId(id), start, end, label: this.#label('mark', label, isStanding) };
  }

  pinId(id: string): string {
    return `pin-${this.#numbers.pin(id) + 1}`;
  }

  pin({ id, start, end, label, channelIds, gainMmPerMv }: Pin, isStanding = true): Pin {
    return { id: this.pinId(id), start, end, label: this.#label('pin', label, isStanding), channelIds, gainMmPerMv };
  }

  /** Blanking can lengthen a label, which has a limit. */
  #label(kind: FreeText['kind'], label: string, isStanding: boolean): string {
    return this.text(kind, label, isStanding).slice(0, 200);
  }

  signature(signature: Signature, isStanding = true): Signature {
    const { version, analysisIds, statement } = signature;
    return { ...this.stamp(signature), version, analysisIds, statement: this.text('statement', statement, isStanding) };
  }

  /** Two summaries quote something: a component's label, which may hold a name, and the reason for reopening. */
  summary({ action, summary }: AuditEvent): string {
    if (action !== 'reopen') return summary.replace(/Chose .*(?= for the window )/s, 'Chose a component');
    const [, opening = 'Reopened', reason = ''] = summary.match(/^(Reopened as version \d+): (.*)$/s) ?? [];
    return `${opening}: ${this.text('reason', reason)}`;
  }

  roiId(id: string): string {
    return `roi-${this.#numbers.roi(id) + 1}`;
  }

  roi(roi: Roi): Roi {
    const { id, role, hidden, keyframes, lost } = roi;
    return { id: this.roiId(id), name: roiName(roi, this.#numbers.roi(id)), role, hidden, keyframes, lost };
  }

  roles(roles: Roles): Roles {
    return Object.fromEntries(
      Object.entries(roles).filter(([id]) => this.#recording.channels.some((one) => one.id === id)),
    );
  }

  parameters(parameters: Parameters): Parameters {
    const matrices = Object.entries(parameters.markovMatrices ?? {}).filter(([name]) =>
      /^(mm\d|markov|bandHz)$/.test(name),
    );
    return parameters.markovMatrices ? { ...parameters, markovMatrices: Object.fromEntries(matrices) } : parameters;
  }

  analysis(analysis: Analysis): Analysis {
    const { id, recordingId, productVersion, inputHashes, windowCount, complete, followsEdit } = analysis;
    return {
      ...{ id, recordingId, productVersion, inputHashes, windowCount, complete },
      ...(followsEdit && { followsEdit }),
      createdAt: this.#options.undated(analysis.createdAt),
      parameters: this.parameters(analysis.parameters),
      rois: analysis.rois.map((roi) => this.roi(roi)),
      roles: this.roles(analysis.roles),
    };
  }

  /** For a method's own words. A method is told only the names of its channels and ROIs, so it can quote no others. */
  renamer({ rois, roles, parameters }: Analysis): (text: string) => string {
    const { channels } = this.#recording;
    const renamed = new Map(
      [
        ...inputChannels(channels, roles, parameters.modality).map(
          (channel) => [channel.name, channelName(channel, channels.indexOf(channel))] as const,
        ),
        ...rois.map((roi) => [roi.name, this.roi(roi).name] as const),
      ].filter(([name, neutral]) => name !== neutral),
    );
    const pattern = anyOf([...renamed.keys()], 'gu');
    return (text) => text.replace(pattern, (name) => renamed.get(name) ?? '');
  }

  recording(recording: Recording): Recording {
    const { id, synthetic, durationS, annotatedBeats, referenceSpan, gaps, video, spec, alignment } = recording;
    const { fs, frameRate, encoding, decimal, timeUnit } = spec.options;
    const harmless: Recording = {
      ...{ id, synthetic, durationS, annotatedBeats, referenceSpan, gaps },
      studyCode: studyCodeOf(recording),
      importedAt: this.#options.undated(recording.importedAt),
      startUnixS: null,
      alignment,
      spec: { files: [], options: { fs, frameRate, encoding, decimal, timeUnit } },
      sources: recording.sources,
      video: video && { ...video, startUnixS: null, warnings: harmlessWarnings(video.warnings) },
      channels: recording.channels.map((channel, i) => ({
        ...channel,
        name: channelName(channel, i),
        unit: unitName(channel.unit),
      })),
      warnings: harmlessWarnings(recording.warnings),
    };
    return withSourcePaths(
      harmless,
      recording.sources.map(({ path }, i) => sourceName(path, i)),
    );
  }
}

export function renamedEstimate<One extends Estimate>(estimate: One, rename: (text: string) => string): One {
  return { ...estimate, reason: estimate.reason && rename(estimate.reason), warnings: estimate.warnings.map(rename) };
}
