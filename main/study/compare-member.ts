import { smoothRates } from '../../shared/camera/published/constrained-ica.ts';
import { analyserFor } from '../../shared/catalogue.ts';
import type { Parameters } from '../../shared/contract/analysis.ts';
import type { Roi } from '../../shared/contract/roi.ts';
import type { DesignOf } from '../../shared/contract/study.ts';
import { InputError } from '../../shared/errors.ts';
import { modalitiesOf } from '../../shared/review/roles.ts';
import type { Comparison, Notice, Variant, WindowRow } from '../../shared/study/compare/conditions.ts';
import { UPPER_BOUND } from '../../shared/study/compare/measure.ts';
import { isNamedCamera, type Run, runsOf } from '../../shared/study/compare/runs.ts';
import { groupBy, type Membership } from '../../shared/study/findings.ts';
import type { InputWindow } from '../../shared/window.ts';
import type { OpenRecording } from '../recording/open.ts';
import { eachWindow, planOf, type Workbench } from './each-window.ts';
import type { Member } from './study.ts';
import type { MeasuredWindow } from './tasks.ts';

type Design = DesignOf<'compare'>;

/** A run's windows in one ROI, or in all together. */
interface Series {
  windows: MeasuredWindow[];
  /** The method's, such as of a recording that lacks its ROI or colours. */
  refusal?: InputError;
}

/** The ROIs to read the video with, once for each list. Without the grid, one reading serves every ROI. */
function readingsOf(rois: Roi[], { parameters, isWholeFrame }: Run, eachRoi: boolean): Roi[][] {
  const exclusions = rois.filter(({ role }) => role === 'exclusion');
  if (isWholeFrame) return [exclusions];
  const needs = analyserFor(parameters.modality).needs(parameters);
  const drawn = rois.filter((roi) => !exclusions.includes(roi));
  if (!(eachRoi && 'grid' in needs && needs.grid && drawn.length > 0)) return [rois];
  return [...groupBy(drawn, ({ name }) => name).values()].map((named) => [...named, ...exclusions]);
}

/** By the ROI's name. ROIs that share a name are pooled. */
function splitByRoi(window: InputWindow): [string, InputWindow][] {
  if (window.modality === 'ecg' || window.fullScale === null) return [['', window]];
  return [...groupBy(window.regions, ({ name }) => name)].map(([name, regions]) => [name, { ...window, regions }]);
}

function rowsOf(
  windows: MeasuredWindow[],
  { parameters, selectors }: Run,
  smooth: boolean,
): Omit<WindowRow, keyof Membership | keyof Variant>[] {
  const analyser = analyserFor(parameters.modality);
  const finished = analyser.finish(windows, parameters);
  const isSmoothed = smooth && isNamedCamera(parameters) && !analyser.needs(parameters).sequential;
  return selectors.flatMap((selector, s) => {
    const own =
      selector === 'auto'
        ? finished
        : finished.map((estimate, i) => ({ ...estimate, heartRate: windows[i].measurements[s].bpm }));
    return (isSmoothed ? smoothRates(own, parameters.stepS) : own).map(({ start, heartRate }, i) => ({
      startS: start,
      referenceBpm: windows[i].referenceBpm,
      ...windows[i].measurements[s],
      bpm: heartRate,
    }));
  });
}

function warningsOf(windows: MeasuredWindow[], parameters: Parameters): Pick<Notice, 'text' | 'windows'>[] {
  const texts = windows.flatMap(({ estimate, deadColours }) => [
    ...deadColours.map((colour) => `The ${colour} channel is dead: it does not vary.`),
    ...estimate.warnings,
    // A paper's method withholds a rate only where it cannot run.
    ...(isNamedCamera(parameters) && estimate.reason ? [`No rate. ${estimate.reason}`] : []),
  ]);
  return [...groupBy(texts, (text) => text)].map(([text, { length }]) => ({ text, windows: length }));
}

/** A method that refuses the recording is noted, and the others go on. */
export async function compareMember(
  opened: OpenRecording,
  member: Member,
  design: Design,
  bench: Workbench,
): Promise<Comparison> {
  const { rois, roles } = await planOf(opened, member);
  const runs = (design.modality ? [design.modality] : modalitiesOf(opened.description, roles))
    .flatMap((modality) => runsOf(design, modality))
    .filter(({ refusal }) => !refusal);
  const comparison: Comparison = { rows: [], notices: [] };
  let firstRefusal: InputError | undefined;
  for (const [done, run] of runs.entries()) {
    bench.onShare?.(done / runs.length);
    const { variant, parameters, selectors } = run;
    const { sequential } = analyserFor(variant.modality).needs(parameters);
    const byRoi = new Map<string, Series>();
    for (const read of readingsOf(rois, run, design.eachRoi))
      await eachWindow(opened, member, { rois: read, roles, parameters }, bench, async (whole, reference, index) => {
        for (const [name, window] of design.eachRoi ? splitByRoi(whole) : [['', whole] as const]) {
          const series = byRoi.get(name) ?? { windows: [] };
          byRoi.set(name, series);
          if (series.refusal) continue;
          const task = { window, parameters, carry: sequential ? (series.windows[index - 1]?.carry ?? null) : null };
          try {
            series.windows[index] = await bench.pool.run('compare', { task, selectors, reference });
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
            series.refusal = error;
          }
        }
      });
    for (const [name, { windows, refusal }] of byRoi) {
      const roi = byRoi.size > 1 ? `${member.roi} ${name}`.trim() : member.roi || name;
      const about = { subject: member.subject, group: member.group, roi, ...variant };
      firstRefusal ??= refusal;
      if (refusal) {
        comparison.notices.push({ ...about, text: refusal.problem.cause, windows: null });
        continue;
      }
      for (const row of rowsOf(windows, run, design.smooth)) comparison.rows.push({ ...about, ...row });
      // A run for another band repeats this one's separation, and its warnings.
      if (selectors.includes(UPPER_BOUND))
        comparison.notices.push(...warningsOf(windows, parameters).map((warning) => ({ ...about, ...warning })));
    }
  }
  if (comparison.rows.length > 0) return comparison;
  const unsuited = { cause: 'None of the chosen methods suits it.', remedy: 'Add one that does.' };
  throw firstRefusal ?? new InputError({ file: opened.spec.files[0], ...unsuited });
}
