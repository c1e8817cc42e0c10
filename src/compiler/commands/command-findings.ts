import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';

/** The options of every command that reports diagnostics. */
export interface FindingsOptions {
  /** Makes every warning an error. */
  readonly denyWarnings?: boolean | undefined;
}

/** The diagnostics of a command that ran to its end. */
export interface Findings {
  /** True if no diagnostic is an error. */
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
