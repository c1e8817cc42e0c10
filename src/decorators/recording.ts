import type { MetadataRecorder } from './metadata.js';

// tsc gives standard decorators no metadata object without this symbol. Babel and esbuild fall back on the same one.
if (!('metadata' in Symbol)) Reflect.set(Symbol, 'metadata', Symbol.for('Symbol.metadata'));

/** The names of the bindings that any decorator so far is part of. */
export const bindingNames: Set<string> = new Set();

// Decorators reach metadata.ts through here and do not import it. A stub never reads what they say, so a bundle with
// only stubs goes without that module and reflect-metadata. Everywhere else it is loaded, and has connected itself.
let recorder: MetadataRecorder | undefined;
const waiting: ((recorder: MetadataRecorder) => void)[] = [];

export function record(entry: (recorder: MetadataRecorder) => void): void {
  if (recorder) entry(recorder);
  else waiting.push(entry);
}

export function connect(to: MetadataRecorder): void {
  recorder = to;
  for (const entry of waiting.splice(0)) entry(to);
}
