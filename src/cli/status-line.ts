import type { Stream, Terminal } from './terminal.js';

const ERASE = '\r\x1b[K';

/** The last line of a terminal, which tells the current step and gives way to all other output. */
export class StatusLine {
  /** The terminal for all other output. */
  readonly terminal: Terminal;
  readonly #stream: Stream;
  #isShown = false;

  constructor({ cwd, stdout, stderr, ask }: Terminal) {
    this.#stream = stderr;
    const askBelow = (question: string): Promise<string> => {
      this.erase();
      return ask?.(question) ?? Promise.resolve('');
    };
    this.terminal = { cwd, stdout: this.#above(stdout), stderr: this.#above(stderr), ask: ask && askBelow };
  }

  show(step: string): void {
    const { columns } = this.#stream;
    if (!columns) return;
    // A line that wraps cannot be erased, and only ASCII has a known width.
    this.#stream.write(ERASE + `${step}...`.replace(/[^ -~]/gu, '?').slice(0, columns - 1));
    this.#isShown = true;
  }

  erase(): void {
    if (this.#isShown) this.#stream.write(ERASE);
    this.#isShown = false;
  }

  #above(stream: Stream): Stream {
    return {
      color: stream.color,
      write: (text) => {
        this.erase();
        stream.write(text);
      },
    };
  }
}
