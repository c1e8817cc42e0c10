export interface Stream {
  /** Whether what is written may have colour. */
  readonly color: boolean;
  /** The width of a terminal whose lines can be erased. Anything else has none. */
  readonly columns?: number | undefined;
  write(text: string): void;
}

/** All that a command knows of its process. */
export interface Terminal {
  readonly cwd: string;
  readonly stdout: Stream;
  readonly stderr: Stream;
  /** Gives the line that the user types. Undefined where nobody is there to answer. */
  readonly ask?: ((question: string) => Promise<string>) | undefined;
}

/** A command's terminal, and the place for its exit status. */
export interface CommandContext extends Terminal {
  status: number;
  /** The name of the contract that it runs for, if that has one. */
  readonly contract?: string | undefined;
}

export const FINE = 0;
export const FINDINGS = 1;
export const COULD_NOT_RUN = 2;
