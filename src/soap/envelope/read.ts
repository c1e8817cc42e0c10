import type { Model } from '../../codec/model/model.js';
import type { Origin } from '../../codec/model/origins.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import { type Frame, SKIP } from '../../codec/read/frame.js';
import { capture } from '../../codec/read/nodes.js';
import type { ReadOptions } from '../../codec/read/options.js';
import { Reader } from '../../codec/read/reader.js';
import { reportUnknown } from '../../codec/read/recover.js';
import { READ_AS_MEANT } from '../../codec/read/tolerance.js';
import { describeValue } from '../../codec/values/describe.js';
import type { BufferedElement } from '../../xml/buffered-element.js';
import { isBlank } from '../../xml/escape.js';
import { clark } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import type { StartTag } from '../../xml/parser.js';
import { SoapFault, type SoapFaultOptions } from '../fault.js';
import { type Version, versionOf } from '../versions.js';
import { BufferBudget, BufferingFrame, elementsOf, toNode } from './buffering.js';
import { type DeclaredFault, findDeclaredFault } from './declared-faults.js';
import type { Encoding, PartDecoder } from './encoding.js';
import { findHeader, isForUs } from './header-blocks.js';
import type { Message, Operation } from './operation.js';
import { type ReceivedFault, readFault } from './read-fault.js';
import { type Accept, openPart } from './read-part.js';
import { withoutStrayMarkup } from './stray.js';

export interface EnvelopeReadOptions extends Omit<ReadOptions, 'maxEntityCharacters'> {
  /**
   * The most elements in the pieces of a message that cannot stream: its header, a fault, and an rpc/encoded body.
   * A value counts again for each further reference to it, and then forty characters count as one element.
   * @defaultValue 500,000
   */
  readonly maxBufferedElements?: number | undefined;
}

/**
 * Reads one envelope. The body streams into objects. The header waits until the body has told the operation.
 * A subclass says what is expected.
 */
export abstract class EnvelopeReader {
  /** Set once the root has proved to be an envelope. */
  version: Version | undefined;
  message: Message | undefined;
  /** One for each of the message's parts. */
  readonly values: unknown[] = [];
  readonly origins: (Origin | undefined)[] = [];
  readonly headers: Record<string, unknown> = {};
  readonly otherHeaders: XmlNode[] = [];
  /** The fault whose detail was bound. */
  declaredFault: DeclaredFault | undefined;
  protected readonly reader: Reader;
  readonly xml: string;
  readonly #budget: BufferBudget;
  readonly #decoder: PartDecoder | undefined;
  #header: BufferedElement | undefined;
  /** The first element of the body that is no part of the message. */
  #unexpectedEntry: StartTag | undefined;
  #hasBody = false;
  #chosen = false;
  #fault: ReceivedFault | undefined;
  #detail: { readonly value: unknown; readonly tag: StartTag } | undefined;
  readonly #seen: boolean[] = [];

  constructor(model: Model, xml: string, options: EnvelopeReadOptions, encoding: Encoding | undefined) {
    this.reader = new Reader(model, options);
    this.xml = xml;
    this.#budget = new BufferBudget(this.reader, options.maxBufferedElements);
    this.#decoder = encoding?.decoder(this.reader, xml, this.#budget);
  }

  /** The message that a body is to be read as, given its first element. Without one the body is skipped. */
  protected abstract choose(first: StartTag | undefined): Message | undefined;

  /** The operations whose faults may arrive. Without any, a fault is an element like another. */
  protected abstract faultSources(): readonly Operation[];

  /** Is told of a header block for us that the message does not declare. */
  protected abstract undeclaredHeader(block: StartTag): void;

  /** Is told of the root's version, which is undefined if the root is no envelope. */
  protected checkRoot(root: StartTag, version: Version | undefined): void {
    if (!version)
      throw this.reader.error('invalid-envelope', `this is not a SOAP envelope: its root is ${clark(root)}`);
  }

  protected get headerBlocks(): StartTag[] {
    return elementsOf(this.#header).map(({ tag }) => tag);
  }

  protected get document(): Frame {
    return { open: (root) => this.#openEnvelope(root), text: SKIP.text, close: SKIP.close };
  }

  read(): this {
    this.reader.read(withoutStrayMarkup(this.reader, this.xml), this.document, { refuseDoctype: true });
    return this;
  }

  /** The fault in the body. It is there even if `read` failed on its detail or on a header. */
  fault(head?: Pick<SoapFaultOptions, 'status' | 'statusText' | 'challenge'>): SoapFault | undefined {
    if (!this.#fault) return undefined;
    const { reason, detailElement, ...options } = this.#fault;
    const entries = elementsOf(detailElement);
    const otherDetails = entries.filter(({ tag }) => tag !== this.#detail?.tag).map(toNode);
    // Some servers put plain text there.
    const text = detailElement && entries.length === 0 ? toNode(detailElement).text : '';
    if (!isBlank(text)) otherDetails.push(new XmlNode('detail', [text]));
    const faultName = this.declaredFault?.name;
    return new SoapFault(reason, { ...options, detail: this.#detail?.value, faultName, otherDetails, ...head });
  }

  #openEnvelope(root: StartTag): Frame {
    const version = root.localName === 'Envelope' ? versionOf(root.namespace) : undefined;
    this.checkRoot(root, version);
    this.version = version;
    const envelope = new BufferingFrame(root, this.#budget, () => {
      if (!this.#hasBody) throw this.reader.error('invalid-envelope', 'the envelope has no <Body>');
      const header = { ...SKIP, open: (block: StartTag) => this.#openHeaderBlock(block) };
      if (this.#header) envelope.play(this.reader, [this.#header], { ...SKIP, open: () => header });
    });
    envelope.play(
      this.reader,
      [],
      this.#container((tag) => this.#openSection(tag, root.namespace)),
    );
    return envelope;
  }

  #openSection(tag: StartTag, namespace: string): Frame {
    const section = tag.namespace === namespace ? tag.localName : undefined;
    if (section === 'Body' && !this.#hasBody) {
      this.#hasBody = true;
      return { ...this.#container((entry) => this.#openBodyEntry(entry, namespace)), close: () => this.#closeBody() };
    }
    if (section === 'Header' && !this.#hasBody && !this.#header) {
      const header = new BufferingFrame(tag, this.#budget);
      this.#header = header;
      return header;
    }
    // A second body or a late header could be read differently by whoever checked the message before us.
    if (section)
      throw this.reader.error(
        'invalid-envelope',
        `an envelope has one optional <Header> and then one <Body>, not this <${section}>`,
      );
    return this.#unknown(`unknown element ${clark(tag)} in the envelope`);
  }

  #openBodyEntry(tag: StartTag, namespace: string): Frame {
    if (tag.localName === 'Fault' && tag.namespace === namespace && this.faultSources().length > 0) {
      return new BufferingFrame(tag, this.#budget, (fault) => this.#readFault(fault));
    }
    const mayRefer = !this.message || this.message.operation.encoding;
    if (this.#fault || (mayRefer && this.#decoder?.isIndependent(tag, this.#chosen))) return SKIP;
    const message = this.#message(tag);
    if (!message) return SKIP;
    const index = this.#indexOfPart(message, tag);
    const particle = message.parts[index];
    if (!particle) {
      this.#unexpectedEntry ??= tag;
      // Other modes wait for the body's end, since the part may yet come.
      const isWrapper = message.parts.length === 1 && !this.#seen[0];
      if (isWrapper && this.reader.mode === 'strict') this.#refuseWrapper(tag, message);
      return this.#unknown(`unknown element ${clark(tag)} in the body`);
    }
    this.#seen[index] = true;
    return this.#openPart(message.operation, particle, tag, (value, origin) => {
      this.values[index] = value;
      this.origins[index] = origin;
    });
  }

  #message(first: StartTag | undefined): Message | undefined {
    if (!this.#chosen) this.message = this.choose(first);
    this.#chosen = true;
    return this.message;
  }

  #indexOfPart({ parts, operation }: Message, tag: StartTag): number {
    const exact = parts.findIndex((part, index) => !this.#seen[index] && part.starts(tag));
    if (exact >= 0) return exact;
    const { rpc } = operation.plan;
    const anyName = rpc || (parts.length === 1 && this.reader.toleratesByName('wrong-wrapper'));
    const near = parts.findIndex(
      (part, index) => !this.#seen[index] && (anyName || part.name.localName === tag.localName),
    );
    const meant = parts[near];
    if (!meant) return -1;
    const code = tag.localName === meant.name.localName ? 'wrong-namespace' : 'wrong-wrapper';
    const reason = `the body has ${clark(tag)} in place of ${clark(meant.name)}`;
    // The name of an encoded reply has no meaning (SOAP 1.1, section 7.1).
    const isFree = operation.encoding !== undefined && meant === operation.output.parts[0];
    if (rpc && (isFree || tag.localName.startsWith(meant.name.localName.replace(/Response$/, ''))))
      this.reader.reportInvalid(code, reason);
    else this.reader.reject(code, reason, { outcome: READ_AS_MEANT });
    return near;
  }

  #closeBody(): void {
    const message = this.#fault ? undefined : this.#message(undefined);
    for (const [index, part] of message?.parts.entries() ?? []) {
      if (this.#seen[index]) continue;
      if (this.#unexpectedEntry && message?.parts.length === 1) this.#refuseWrapper(this.#unexpectedEntry, message);
      else
        this.reader.reject('missing-value', `the body lacks ${clark(part.name)}`, {
          outcome: 'its value is undefined',
        });
      this.values[index] = undefined;
    }
  }

  #refuseWrapper(found: StartTag, { parts: [part] }: Message): void {
    const reason = `the body lacks ${clark(part?.name ?? found)}, and has ${clark(found)}`;
    this.reader.reject('wrong-wrapper', reason, { outcome: 'that is read in its place' });
  }

  #readFault(fault: BufferingFrame): void {
    this.#fault = readFault(fault);
    const { detailElement } = this.#fault;
    const open = (tag: StartTag): Frame => {
      const declared = this.#detail ? undefined : findDeclaredFault(this.faultSources(), tag, this.#decoder);
      if (!declared) return SKIP;
      return this.#openPart(declared.operation, declared.particle, tag, (value) => {
        this.declaredFault = declared;
        this.#detail = { value, tag };
      });
    };
    if (detailElement) fault.play(this.reader, [detailElement], { ...SKIP, open: () => ({ ...SKIP, open }) });
  }

  #openHeaderBlock(tag: StartTag): Frame {
    const message = this.message ?? this.declaredFault?.operation.output ?? this.#soleSource()?.output;
    const ours = this.version && isForUs(tag, this.version);
    const [name, particle] = (ours && findHeader(message, tag)) || [];
    if (message && name !== undefined && particle) {
      if (!Object.hasOwn(this.headers, name)) {
        return this.#openPart(message.operation, particle, tag, (value) => {
          this.headers[name] = value;
        });
      }
      this.reader.reportInvalid('duplicate-header', `the header ${particle.label} occurs twice`);
    } else if (ours) this.undeclaredHeader(tag);
    return capture(tag, SKIP, (node) => this.otherHeaders.push(node));
  }

  #soleSource(): Operation | undefined {
    const sources = this.faultSources();
    return sources.length === 1 ? sources[0] : undefined;
  }

  #openPart(operation: Operation, particle: ElementParticle, tag: StartTag, accept: Accept): Frame {
    const literal = (own: StartTag): Frame => openPart(this.reader, operation.plan, particle, own, accept);
    if (!operation.encoding || !this.#decoder) return literal(tag);
    const isReply = operation.plan.rpc === true && operation.output.parts[0] === particle;
    return this.#decoder.open(particle, tag, isReply, literal);
  }

  #container(open: Frame['open']): Frame {
    const text = (found: string): void => {
      if (!isBlank(found))
        this.reader.reportInvalid('unexpected-text', `unexpected text ${describeValue(found.trim())}`);
    };
    return { open, text, close: SKIP.close };
  }

  #unknown(reason: string): Frame {
    reportUnknown(this.reader, reason);
    return SKIP;
  }
}
