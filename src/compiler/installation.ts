// Only this file asks where the compiler is. It lies as deep in `dist/` as the files of the CommonJS build do.

/** `dist/`, or `src/` where the compiler runs from its sources. */
export const CODE_ROOT: URL = new URL('../', import.meta.url);

export const RUNS_FROM_SOURCES: boolean = import.meta.url.endsWith('.ts');
