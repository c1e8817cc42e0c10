import { BindingError } from '../../codec/errors.js';
import { ANY_SHAPE } from '../../xml/limits.js';
import { clark } from '../../xml/names.js';
import { NodeBuilder, type XmlNode } from '../../xml/node.js';
import { parseXml, type StartTag } from '../../xml/parser.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import { bodyText, type HttpMessage } from '../http/message.js';
import { type Version, versionOf } from '../versions.js';
import { DEFAULT_BUFFERED_ELEMENTS, tooManyElements } from './buffering.js';
import { isForUs } from './header-blocks.js';
import type { EnvelopeReadOptions } from './read.js';

/** The main `XmlNode`s of an envelope, for interceptors that must look into it before it is bound. */
export interface EnvelopeTree {
  readonly version: Version;
  readonly root: XmlNode;
  readonly header: XmlNode | undefined;
  /** The header blocks that are meant for this receiver. */
  readonly blocks: readonly XmlNode[];
  readonly body: XmlNode;
}

/** With `header` the body is not read, and is left empty. */
type ReadExtent = 'header' | 'whole';

/** The limits for a message that is to be sent. */
export const OUTGOING: EnvelopeReadOptions = { ...ANY_SHAPE, maxBufferedElements: Infinity };

const HEADER_READ = Symbol();

/** Gives the envelope, or else the reason why the message is none that can be read. */
export function envelopeTree(
  message: HttpMessage,
  extent: ReadExtent,
  limits: EnvelopeReadOptions,
): EnvelopeTree | string {
  const builder = new EnvelopeTreeBuilder(extent, limits.maxBufferedElements ?? DEFAULT_BUFFERED_ELEMENTS);
  try {
    parseXml(bodyText(message), builder, { refuseDoctype: true, limits });
  } catch (error) {
    if (error instanceof XmlSyntaxError || error instanceof BindingError) return error.message;
    if (error !== HEADER_READ) throw error;
  }
  const { root } = builder;
  const version = root.localName === 'Envelope' && versionOf(root.namespace);
  if (!version) return `its root is ${clark(root)}`;
  const sections = root.elements.filter(({ namespace }) => namespace === root.namespace);
  const body = sections.at(-1);
  if (!body || !/^(Header,)?Body$/.test(sections.map(({ localName }) => localName).join())) {
    return 'an envelope has one optional <Header> and then one <Body>';
  }
  const header = sections.at(-2);
  return { version, root, header, blocks: header?.elements.filter((block) => isForUs(block, version)) ?? [], body };
}

/** The header blocks for this receiver. What is no envelope has none. */
export function headerBlocksOf(message: HttpMessage, limits: EnvelopeReadOptions): readonly XmlNode[] {
  const tree = envelopeTree(message, 'header', limits);
  return typeof tree === 'string' ? [] : tree.blocks;
}

export function childrenNamed(parent: XmlNode | undefined, namespace: string, localName: string): XmlNode[] {
  return parent?.elements.filter((child) => child.localName === localName && child.namespace === namespace) ?? [];
}

class EnvelopeTreeBuilder extends NodeBuilder {
  readonly #extent: ReadExtent;
  readonly #maxElements: number;
  #elements = 0;
  #depth = 0;

  constructor(extent: ReadExtent, maxElements: number) {
    super();
    this.#maxElements = maxElements;
    this.#extent = extent;
  }

  override open(tag: StartTag): void {
    this.#depth++;
    if (++this.#elements > this.#maxElements) throw new XmlSyntaxError(tooManyElements(this.#maxElements), tag);
    super.open(tag);
    const isBody = this.#depth === 2 && tag.localName === 'Body' && tag.namespace === this.root.namespace;
    if (isBody && this.#extent === 'header') throw HEADER_READ;
  }

  override close(): void {
    this.#depth--;
    super.close();
  }
}
