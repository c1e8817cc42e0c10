import { internalsOf } from '../../src/codec/binding.js';
import { loadModule } from '../../src/compiler/commands/load-module.js';
import type { Compilation } from '../../src/compiler/compilation.js';
import { compile } from '../../src/compiler/compile.js';
import { hasErrors } from '../../src/compiler/diagnostics/diagnostic.js';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.js';
import type { Settings } from '../../src/compiler/settings.js';
import type { Plan } from '../../src/plan/plan.js';
import { missingFeatures } from './features.js';
import type { TestProject } from './project.js';

// biome-ignore lint/suspicious/noExplicitAny: what is generated while a test runs has no static type
export type Untyped = Record<string, any>;

export interface Built {
  readonly compilation: Compilation;
  /** What the generated `index.ts` exports. */
  readonly exports: Untyped;
  /** The exports of one of the project's files. */
  import(path: string): Untyped;
}

/** Compiles offline, with paths relative to the project. */
export function compileProject(project: TestProject, settings: Settings): Promise<Compilation> {
  return compile({ cwd: project.dir, offline: true, ...settings });
}

/** Compiles, and runs the output in memory. Throws with the diagnostics if there is an error among them. */
export async function build(project: TestProject, settings: Settings): Promise<Built> {
  const compilation = await compileProject(project, settings);
  if (hasErrors(compilation.diagnostics)) {
    throw new Error(renderDiagnostics(compilation.diagnostics, { cwd: project.dir }));
  }
  const loaded = await loadModule(compilation, { cwd: project.dir, ...settings });
  // A binding adds features of its own, so no other use of it would show that a bundled client lacks one.
  const missing = missingFeatures(planOf(loaded.exports));
  if (missing.length > 0) throw new Error(`the generated plan does not list ${missing.join(', ')}`);
  return { compilation, ...loaded };
}

/** The plan of a generated module. */
export function planOf(exports: Untyped): Plan {
  return internalsOf(exports.binding).model.plan;
}
