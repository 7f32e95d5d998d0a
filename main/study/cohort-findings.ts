import type { DesignOf } from '../../shared/contract/study.ts';
import { type ColourCounts, colourFindings } from '../../shared/study/colours/findings.ts';
import type { Comparison } from '../../shared/study/compare/conditions.ts';
import { compareFindings } from '../../shared/study/compare/findings.ts';
import { designSection } from '../../shared/study/design-section.ts';
import type { Findings } from '../../shared/study/findings.ts';
import { STUDY_QUESTIONS } from '../../shared/study/questions.ts';
import type { Part } from './parts.ts';

/** The warnings lead, and the design closes. */
export function cohortFindings(design: DesignOf<'compare' | 'colours'>, parts: Part[]): Findings {
  const done = parts.filter(({ problem }) => problem === null);
  const data = done.map((part) => part.data);
  const findings =
    design.kind === 'colours'
      ? colourFindings(data as ColourCounts[], design)
      : compareFindings(data as Comparison[], design);
  const warnings = [
    ...(done.some(({ synthetic }) => synthetic)
      ? ['The recordings are synthetic. These figures say nothing of real patients.']
      : []),
    ...(findings.warnings ?? []),
  ];
  return {
    ...findings,
    title:
      STUDY_QUESTIONS.find(({ id, design: { kind } }) => id === design.question && kind === design.kind)?.question ??
      findings.title,
    warnings,
    sections: [
      ...(warnings.length > 0 ? [{ title: 'Warnings', notes: warnings }] : []),
      ...findings.sections,
      designSection(design),
    ],
  };
}
