/** All that a link holds. */
export interface State {
  command: string;
  /** By their long names. A flag's value is empty. */
  options: Record<string, string>;
  input: string;
  /** The significant digits to which decimals are rounded first. */
  keep: number | null;
  explain: boolean;
  /** The key of the example that the work began from, or nothing. */
  example: string;
}

/** A preview stops before solving. */
export type Question = State & { preview?: boolean };

export interface Example {
  title: string;
  advice: string;
  command: string;
  options: Record<string, string>;
  input: string;
}

/** As `src/form.rs` writes them. */
export interface CommandForm {
  name: string;
  about: string;
  options: OptionForm[];
}

export interface OptionForm {
  name: string;
  help: string;
  isFlag: boolean;
  choices: string[];
}

/** As `src/answer.rs` writes them. */
export interface Reply {
  input: string;
  digits: number;
  idle: string;
  calls: { shell: string; python: string } | null;
  answer: Answer | null;
  refusal: Refusal | null;
}

export interface Answer {
  gist: string | null;
  remarks: string;
  text: string;
  latex: string;
  json: string;
  html: string;
}

export interface Refusal {
  message: string;
  option: string | null;
  place: [line: number, column: number] | null;
}

/** With no question, the worker lists the commands. */
export interface ToWorker {
  module: WebAssembly.Module;
  question: Question | null;
}

export type FromWorker = { json: string } | { failure: string };

/** How an answer from fewer digits compares with that from all of them. */
export type Outcome = "same" | "other" | "none";
