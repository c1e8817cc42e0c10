import type { Diagnostic, Fix } from './diagnostic.js';

export type Fixable = Diagnostic & { readonly fix: Fix };

/** The diagnostics that `check --fix` removes. */
export function automaticFixes(diagnostics: readonly Diagnostic[]): Fixable[] {
  // Where a source does not parse, the places in it cannot be trusted.
  if (diagnostics.some(({ code }) => code === 'syntax-error')) return [];
  const fixable = diagnostics.filter((one): one is Fixable => one.fix !== undefined && one.severity !== 'note');
  const manual = fixable.filter(({ fix }) => !fix.isAutomatic);
  // What is said of a field that has an error of another kind may not hold once that is mended.
  const broken = new Set(
    diagnostics.filter(({ severity, fix }) => severity === 'error' && !fix).map(({ place }) => place),
  );
  return fixable.filter(
    (one) => one.fix.isAutomatic && !broken.has(one.place) && !manual.some((other) => hides(one, other)),
  );
}

/** To accept a code removes all its findings there, and with them one that a person should look at. */
function hides({ code, fix }: Fixable, other: Fixable): boolean {
  if (code !== other.code) return false;
  return fix.edit.site.kind === 'config' || `${other.fix.subject}.`.startsWith(`${fix.subject}.`);
}
