import { NamespaceScope } from '../../xml/scope.js';

import { builtInDatatype, builtInFeatures } from '../all-types.js';
import { BindingError, type BindingIssue, createIssue } from '../errors.js';
import type { IssueCode } from '../issue-codes.js';

import { atomicCodec } from '../values/atomic-codec.js';
import { type ValueCodec, ValueError } from '../values/value-codec.js';
import { printOnce } from '../warnings.js';

/** How loosely typed data is read. */
export interface LooseOptions {
  /**
   * Called for a value that is rounded, or outside its type's range. Without it, each distinct warning is printed once.
   */
  readonly onWarning?: ((warning: BindingIssue) => void) | undefined;
}

const codecs = new Map<string, ValueCodec | undefined>();

function codecOf(builtIn: string): ValueCodec | undefined {
  if (!codecs.has(builtIn)) {
    const type = builtInDatatype(builtIn);
    if (!type || type.item || type.primitive === 'QName' || type.primitive === 'NOTATION') return undefined;
    codecs.set(builtIn, atomicCodec(type, {}, builtInFeatures));
  }
  return codecs.get(builtIn);
}

/** Reads a text as a generated field of a built-in type would hold it. That of any other type stays as it is. */
export function readBuiltIn(
  builtIn: string,
  text: string,
  path: string,
  { onWarning = printOnce }: LooseOptions,
): unknown {
  const warn = (code: IssueCode, reason: string): void => onWarning(createIssue(code, reason, undefined, { path }));
  const reading = { scope: NamespaceScope.root, reportInvalid: warn, reportLoss: warn };
  return at(path, () => codecOf(builtIn)?.read(text, reading) ?? text);
}

export function writeBuiltIn(builtIn: string, value: unknown, path: string): string {
  return at(path, () => codecOf(builtIn)?.write(value, { qualify: String }) ?? String(value));
}

function at<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    throw new BindingError(createIssue(error.code, error.message, undefined, { path }));
  }
}
