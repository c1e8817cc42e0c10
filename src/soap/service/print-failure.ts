import { terminalSafe } from '../../xml/terminal-safe.js';

/**
 * An error may quote a request anywhere, also in its cause, so what is printed must not be able to steer a terminal.
 */
export function printFailure(what: string, error: unknown): void {
  const text = inspected(error);
  const safe = text.split(/\r?\n/).map(terminalSafe).join('\n');
  // Consoles and loggers make more of the error itself than of its text.
  console.error(`xmlbind: ${what}:`, safe === text ? error : safe);
}

function inspected(error: unknown): string {
  if (typeof error === 'string') return error;
  const inspect = globalThis.process?.getBuiltinModule?.('node:util')?.inspect;
  if (inspect) return inspect(error);
  return error instanceof Error ? `${error}\n${error.stack}` : '';
}
