import type { Channel } from '../../shared/contract/recording.ts';
import type { Stamp } from '../../shared/review/decide.ts';
import type { IllustratedView, ReportContent, ReportData } from '../report/report-data.ts';
import { channelName, unitName } from './names.ts';
import { ANONYMOUS, Redactor, type RedactorOptions, renamedEstimate } from './redactor.ts';

function deIdentifiedView(view: IllustratedView, channels: Channel[], redactor: Redactor): IllustratedView {
  const { analysis, summary, combined, findingSearch } = view;
  const rename = redactor.renamer(analysis);
  const decisions = <One extends Stamp>(of: { decision: One | null; earlierDecision: One | null }): typeof of => ({
    decision: of.decision && redactor.decision(of.decision),
    earlierDecision: of.earlierDecision && redactor.decision(of.earlierDecision),
  });
  return {
    ...{ summary, combined, findingSearch },
    analysis: { ...redactor.analysis(analysis), stale: analysis.stale },
    windows: view.windows.map((window) => ({
      ...window,
      ...decisions(window),
      automatic: renamedEstimate(window.automatic, rename),
      notes: window.notes.map((note) => redactor.text('note', note)),
    })),
    findings: view.findings.map((finding) => ({ ...finding, ...decisions(finding) })),
    strips: view.strips.map((strip) => ({
      ...strip,
      pinId: strip.pinId && redactor.pinId(strip.pinId),
      leads: strip.leads.map(({ name, unit, samples, levels, isOther }) => ({
        name: channelName(
          { name },
          channels.findIndex((one) => one.name === name),
        ),
        unit: unitName(unit),
        ...{ samples, levels, isOther },
      })),
    })),
  };
}

export function deIdentifiedContent(content: ReportContent, redactor: Redactor): ReportContent {
  const { version, blind, referenceOffsetS, roles, notes, intervals, pins, signature } = content.review;
  return {
    recording: redactor.recording(content.recording),
    review: {
      ...{ version, blind, referenceOffsetS },
      details: ANONYMOUS,
      roles: redactor.roles(roles),
      notes: notes.map((note) => redactor.note(note)),
      intervals: intervals.map((interval) => redactor.mark(interval)),
      pins: pins.map((pin) => redactor.pin(pin)),
      signature: signature && { ...redactor.signature(signature), seal: signature.seal },
    },
    analyses: content.analyses.map((view) => deIdentifiedView(view, content.recording.channels, redactor)),
    picture: null,
    wholeHashes: content.wholeHashes,
    blinding: content.blinding,
  };
}

/** The same report without names, dates, paths and the face. A removed date is an empty string. */
export function deIdentifiedReport(
  data: ReportData,
  options: Omit<RedactorOptions, 'undated'> = { dropFreeText: false, declaredName: '' },
): { data: ReportData; freeText: Redactor['freeText'] } {
  const { audit, flaws, productVersion } = data;
  const redactor = new Redactor(data.recording, audit.events, { ...options, undated: () => '' });
  const content = deIdentifiedContent(data, redactor);
  const events = audit.events.map((event) => ({
    ...event,
    ...redactor.stamp(event),
    summary: redactor.summary(event),
    changes: [],
  }));
  const analyses = content.analyses.map((view, i) => ({ ...view, waveform: data.analyses[i].waveform }));
  return {
    data: {
      ...content,
      analyses,
      audit: { brokenAt: audit.brokenAt, events },
      flaws,
      productVersion,
      exportedAt: '',
      timeDisplay: 'elapsed',
    },
    freeText: redactor.freeText,
  };
}
