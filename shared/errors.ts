/** Something only the user can settle, with the option that settles it. */
export interface Question {
  option: 'fs' | 'frameRate' | 'encoding' | 'decimal' | 'timeUnit' | 'align';
  prompt: string;
  choices?: string[];
}

export interface Problem {
  file?: string;
  cause: string;
  remedy: string;
  question?: Question;
}

/** A fault in what the user gave us, as opposed to a bug. The command line exits 2 on it. */
export class InputError extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(`${problem.file ? `${problem.file}: ` : ''}${problem.cause} ${problem.remedy}`);
    this.name = 'InputError';
    this.problem = problem;
  }
}
