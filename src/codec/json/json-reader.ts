import { escapeText, whyUnwritable } from '../../xml/escape.js';
import type { StartTag } from '../../xml/parser.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { IssueSubject } from '../errors.js';
import type { Model } from '../model/model.js';
import { admits, type Leaf } from '../model/particles.js';
import type { SimpleContent, ValueConstraint } from '../model/simple-content.js';
import { openElement, type Sink } from '../read/element.js';
import { type Frame, SKIP } from '../read/frame.js';
import { openAdmitted } from '../read/nodes.js';
import type { ReadOptions } from '../read/options.js';
import { Reader } from '../read/reader.js';
import { LEFT_UNDEFINED, REFUSED } from '../read/tolerance.js';
import { readValue } from '../read/value.js';
import { describeValue } from '../values/describe.js';
import { FACET_SCOPE } from '../values/scopes.js';
import { ValueError } from '../values/value-codec.js';
import { entryOf, pointerTo, type Steps } from './format.js';
import { checkKind, textOfJson } from './simple-values.js';

/**
 * Reads the simple values and the XML inside JSON as those of a document are read, and knows where in the JSON it is.
 */
export class JsonReader extends Reader {
  readonly steps: Steps;
  /** A class that is only written as XML may still be stored as JSON, as a request in a queue is. */
  override readonly readsOutput: boolean = true;

  constructor(model: Model, options: ReadOptions, steps: Steps = []) {
    super(model, options);
    this.steps = steps;
    // An IDREF may name something outside the JSON.
    this.hasSkipped = true;
    // The errors often go to whoever sent the JSON.
    this.givesAdvice = false;
  }

  override path(): string {
    return pointerTo(this.steps) + super.path();
  }

  /** Writing only warns of it, so that what a wildcard admitted can be sent on. */
  override reportUndeclared(): void {}

  /** A reader for XML that stands at the current place. */
  inner(): JsonReader {
    return new JsonReader(this.model, this.options, this.steps);
  }

  /** Gives `REFUSED` where lenient reading goes on after a value that the field cannot hold. */
  attempt(subject: IssueSubject | undefined, read: () => unknown): unknown {
    const { length } = this.steps;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      this.reject(error.code, error.message, { outcome: LEFT_UNDEFINED, drops: true }, subject, error.cause);
      this.steps.length = length;
      return REFUSED;
    }
  }

  simple(
    content: SimpleContent,
    json: unknown,
    subject: IssueSubject | undefined,
    constraint?: ValueConstraint,
  ): unknown {
    const given = this.checkedText(textOfJson(content, json), subject);
    const { text, scope } = this.#withPrefixes(content, given);
    const value = readValue(this, content, { text, scope, subject, constraint }, true);
    checkKind(content, json, value);
    return value;
  }

  /** Spells names as the writer will, since a pattern sees their prefixes. A union's text may be no name, and stays. */
  #withPrefixes({ datatype, plan }: SimpleContent, given: string): { text: string; scope: NamespaceScope } {
    const { primitive } = datatype.item ?? datatype;
    if ((primitive !== 'QName' && primitive !== 'NOTATION') || plan.converter)
      return { text: given, scope: FACET_SCOPE as NamespaceScope };
    const declared = new Map<string, string>();
    const text = given.replace(/(?<=^| )\{([^}]*)\}/g, (_, namespace: string) => {
      const prefix = this.model.names.prefixes.get(namespace) ?? `q${declared.size + 1}`;
      declared.set(prefix, namespace);
      return namespace && `${prefix}:`;
    });
    return { text, scope: NamespaceScope.root.extend(declared) };
  }

  checkedText(text: string, subject: IssueSubject | undefined): string {
    if (escapeText(text) === undefined) this.reportInvalid('control-character', whyUnwritable(text), subject);
    return text;
  }

  /** Reads `$xml` as an element in this place. */
  xml(leaf: Leaf, json: unknown): unknown {
    const xml = entryOf(json, '$xml');
    const named = leaf.kind === 'any' ? entryOf(json, '$element') : undefined;
    if (named !== undefined)
      throw new ValueError('unknown-element', `the field has no class for the $element ${describeValue(named)}`);
    if (typeof xml !== 'string' || Object.keys(json as object).some((key) => key !== '$xml' && key !== '$element'))
      throw new ValueError('wrong-type', `expected { "$xml": "<…>" }, and got ${describeValue(json)}`);
    const reader = this.inner();
    let result: unknown = REFUSED;
    const sink: Sink = {
      accept: (_leaf, value) => {
        result = value;
      },
    };
    const open = (tag: StartTag): Frame => {
      reader.locate(leaf.field, 0);
      if (leaf.kind === 'element') return openElement(reader, leaf, tag, sink);
      if (!admits(leaf.plan, tag.namespace))
        reader.reportInvalid('wrong-namespace', `expected ${leaf.label}, and got <${tag.localName}>`, leaf.field);
      return openAdmitted(reader, leaf, tag, sink);
    };
    reader.read(xml, { ...SKIP, open }, { refuseDoctype: true });
    return result;
  }
}
