import { NamespaceScope } from '../../xml/scope.js';
import type { SimpleContent } from '../model/simple-content.js';
import type { ValueReading } from '../values/value-codec.js';

/** Notes that there is something to report, and not what. */
class ProblemFlag implements ValueReading {
  scope: NamespaceScope = NamespaceScope.root;
  isRaised = false;

  reportInvalid(): void {
    this.isRaised = true;
  }

  reportLoss(): void {
    this.isRaised = true;
  }
}

const flag = new ProblemFlag();

/** The value of a text about which nothing is to be said. Any other is left to the frames, which know the place. */
export function tryFastRead({ codec }: SimpleContent, text: string, scope: NamespaceScope): unknown {
  flag.scope = scope;
  flag.isRaised = false;
  try {
    const value = codec.read(text, flag);
    return flag.isRaised ? undefined : value;
  } catch {
    return undefined;
  }
}
