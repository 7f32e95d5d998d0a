import type { StudyDesign } from '../../shared/contract/study.ts';
import type { Roles } from '../../shared/review/roles.ts';
import type { Membership } from '../../shared/study/findings.ts';
import { simulationTrials } from '../../shared/study/simulate/trials.ts';
import type { AnalysisRequest } from '../batch/request.ts';
import type { Settled } from '../recording/placed.ts';

/** One row of a manifest, or one recording of the library. */
export interface Member extends Membership {
  request: AnalysisRequest;
  synthetic: boolean;
  /** As a reviewer set them. Left out, they are guessed. */
  roles?: Roles;
  /** Of a recording in the library, whose files lie as they were reviewed. */
  settled?: Settled;
  /** Throws unless its files are those that were imported. */
  checkSources?(): Promise<void>;
}

export interface Study {
  design: StudyDesign;
  /** Empty for a simulation. */
  cohort: Member[];
}

/** A study is worked in parts that share nothing: one for each member, or for each simulated mixture. */
export function partCount({ design, cohort }: Study): number {
  return design.kind === 'simulate' ? simulationTrials(design).length : cohort.length;
}
