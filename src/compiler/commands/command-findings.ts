import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';

/** What every command that reports diagnostics takes. */
export interface FindingsOptions {
  /** Makes every warning an error. */
  readonly denyWarnings?: boolean | undefined;
}

/** What a command that could run has found. */
export interface Findings {
  /** No diagnostic is an error. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export function findingsOf(found: readonly Diagnostic[], { denyWarnings }: FindingsOptions): Findings {
  const diagnostics = found.map(
    (diagnostic): Diagnostic =>
      denyWarnings && diagnostic.severity === 'warning' ? { ...diagnostic, severity: 'error' } : diagnostic,
  );
  return { ok: !hasErrors(diagnostics), diagnostics };
}
