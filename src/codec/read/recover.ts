import type { StartTag } from '../../xml/parser.js';
import { listOf } from '../errors.js';
import type { Body } from '../model/complex-type.js';
import type { ElementParticle, Leaf } from '../model/particles.js';
import type { Matcher } from './matcher.js';
import type { Reader } from './reader.js';

/** Reports an element that the content model does not expect here, and finds the leaf that it is meant for. */
export function recover(reader: Reader, body: Body, matcher: Matcher, tag: StartTag): Leaf | undefined {
  const namesakes = body.content.leaves.filter(
    (leaf): leaf is ElementParticle => leaf.kind === 'element' && leaf.name.localName === tag.localName,
  );
  let meant = namesakes.find((leaf) => leaf.starts(tag));
  const [namesake] = namesakes;
  if (!meant && namesake) {
    const spell = (namespace: string): string => (namespace === '' ? 'no namespace' : `the namespace ${namespace}`);
    reader.reportInvalid(
      'wrong-namespace',
      `${namesake.label} is in ${spell(tag.namespace)}, and belongs in ${spell(namesake.name.namespace)}`,
      namesake.field,
    );
    if (reader.mode !== 'lenient') return undefined;
    meant = namesake;
  }
  const expectation = (): string => {
    const labels = [...new Set(matcher.expected().map((leaf) => leaf.label))];
    return `expected ${labels.length > 0 ? listOf(labels, 'or') : 'no more elements'}`;
  };

  if (!meant) {
    const admitted = reader.mode !== 'strict' && body.hasWildcards ? matcher.next(tag, true, true) : undefined;
    if (!admitted)
      reader.reportInvalid('unknown-element', `unknown element <${tag.localName}>; ${expectation()}`, body.shape);
    return admitted;
  }
  // Whether the elements that it passes over are missing or merely late shows when their parent ends.
  const ahead = reader.mode === 'strict' ? undefined : matcher.next(meant.name, false, true);
  if (ahead) return ahead;
  if (!matcher.restarted) {
    reader.reportInvalid(
      'misplaced-element',
      `${meant.label} is out of order or occurs too often; ${expectation()}`,
      meant.field ?? body.shape,
    );
  }
  matcher.restart();
  return matcher.next(meant.name, false, true);
}
