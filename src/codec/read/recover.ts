import type { StartTag } from '../../xml/parser.js';
import type { IssueSubject } from '../errors.js';
import type { Body } from '../model/complex-type.js';
import type { ElementParticle, Leaf } from '../model/particles.js';
import type { ContentMatcher } from './matcher.js';
import type { Reader } from './reader.js';
import { READ_AS_MEANT } from './tolerance.js';

/** Reports an element that the content model does not expect here, and finds the leaf that it is meant for. */
export function recover(reader: Reader, body: Body, matcher: ContentMatcher, tag: StartTag): Leaf | undefined {
  const namesakes = (body.content.wide?.leaves(tag.localName, false) ?? body.content.leaves).filter(
    (leaf): leaf is ElementParticle => leaf.kind === 'element' && leaf.name.localName === tag.localName,
  );
  let meant = namesakes.find((leaf) => leaf.starts(tag));
  const [namesake] = namesakes;
  if (!meant && namesake) {
    const spell = (namespace: string): string => (namespace === '' ? 'no namespace' : `the namespace ${namespace}`);
    const reason = `${namesake.label} is in ${spell(tag.namespace)}, and belongs in ${spell(namesake.name.namespace)}`;
    if (!reader.recovers('wrong-namespace', reason, READ_AS_MEANT, namesake.field)) return undefined;
    const next = matcher.next(namesake.name, false, false);
    if (next) return next;
    meant = namesake;
  }
  const mayPassOver =
    reader.mode !== 'strict' ||
    reader.omits !== undefined ||
    reader.toleratesByName('missing-content') ||
    reader.toleratesByName('missing-value');
  if (!meant) {
    const admitted = mayPassOver && body.hasWildcards ? matcher.next(tag, true, true) : undefined;
    if (!admitted) reportUnknown(reader, `unknown element <${tag.localName}>`, matcher.expectation(), body.shape);
    return admitted;
  }
  // Whether the elements that it passes over are missing or merely late shows when their parent ends.
  const ahead = mayPassOver ? matcher.next(meant.name, false, true) : undefined;
  if (ahead) return ahead;
  if (!matcher.restarted) {
    reader.reportInvalid(
      'misplaced-element',
      `${meant.label} is out of order or occurs too often; ${matcher.expectation()}`,
      meant.field ?? body.shape,
    );
  }
  matcher.restart();
  return matcher.next(meant.name, false, true);
}

export function reportUnknown(reader: Reader, what: string, expectation?: string, subject?: IssueSubject): void {
  const loss = reader.dropsUnread ? ' is dropped' : '';
  reader.reportInvalid('unknown-element', `${what}${loss}${expectation ? `; ${expectation}` : ''}`, subject);
}
