import type { PackedName } from './code-units.js';
import type { ParserErrors } from './entities.js';
import {
  DEFAULT_ATTRIBUTES,
  DEFAULT_DEPTH,
  DEFAULT_NAME_LENGTH,
  pastLimit,
  tooDeep,
  type XmlLimits,
} from './limits.js';
import { mayDeclare } from './names.js';
import type { StartTag, XmlNodeAttribute } from './parser.js';
import { NamespaceScope } from './scope.js';
import { internNamespace, LONGEST_KEPT, type Spelling } from './spellings.js';

/** An attribute or a namespace declaration, before its name is resolved. */
export interface WrittenAttribute {
  readonly spelling: Spelling;
  readonly value: string;
}

/** An element whose end tag is still to come. */
export interface OpenElement {
  readonly spelling: Spelling;
  /** The scanner's form of the name, if the scanner opened it. */
  readonly packed: PackedName | undefined;
  readonly outerScope: NamespaceScope;
  readonly parent: OpenElement | undefined;
}

const NO_ATTRIBUTES: readonly XmlNodeAttribute[] = [];

/**
 * The elements whose end tags are still to come, and the namespaces that they declare. The scanner and saxes share it,
 * so one can go on where the other stopped.
 */
export class OpenElements {
  innermost: OpenElement | undefined;
  /** Set once the root has started. */
  hasRoot = false;
  /** XML 1.1 lets `xmlns:p=""` take a prefix back. */
  mayUndeclare = false;
  /** Gets the errors. It is the scanner or saxes, whichever is parsing. */
  failures!: ParserErrors;
  readonly #maxDepth: number;
  readonly #maxNameLength: number;
  readonly #maxAttributes: number;
  #depth = 0;
  #scope = NamespaceScope.root;
  readonly #lastResolved = { prefix: '', scope: NamespaceScope.root, namespace: '' };

  constructor(limits: XmlLimits) {
    this.#maxAttributes = limits.maxAttributes ?? DEFAULT_ATTRIBUTES;
    this.#maxDepth = limits.maxDepth ?? DEFAULT_DEPTH;
    this.#maxNameLength = Math.max(limits.maxNameLength ?? DEFAULT_NAME_LENGTH, LONGEST_KEPT);
  }

  /** Resolves the names in a start tag, and changes nothing. */
  resolve(
    spelling: Spelling,
    written: readonly WrittenAttribute[] | undefined,
    line: number,
    column: number,
  ): StartTag {
    this.#limitDepth();
    const scope = written ? this.#declare(written) : this.#scope;
    const attributes = written ? this.#resolveAttributes(written, scope) : NO_ATTRIBUTES;
    if (!spelling.isPlain) this.#checkName(spelling);
    const { prefix, localName } = spelling;
    return { namespace: this.#namespaceOf(spelling, scope), localName, prefix, attributes, scope, line, column };
  }

  /** Does the work of `resolve` for a plain name with no attributes. */
  namespaceOfBare(spelling: Spelling): string {
    this.#limitDepth();
    return this.#namespaceOf(spelling, this.#scope);
  }

  get scope(): NamespaceScope {
    return this.#scope;
  }

  open(spelling: Spelling, { scope }: StartTag, packed?: PackedName): void {
    this.innermost = { spelling, packed, outerScope: this.#scope, parent: this.innermost };
    this.#depth++;
    this.#scope = scope;
    this.hasRoot = true;
  }

  close(): void {
    const { outerScope, parent } = this.innermost as OpenElement;
    this.innermost = parent;
    this.#depth--;
    this.#scope = outerScope;
  }

  limitAttributes(count: number): void {
    const limit = this.#maxAttributes;
    if (count > limit) this.failures.exceed(pastLimit(`an element has more than ${limit} attributes`, 'maxAttributes'));
  }

  #limitDepth(): void {
    if (this.#depth + 1 > this.#maxDepth) this.failures.exceed(tooDeep(this.#maxDepth));
  }

  #declare(written: readonly WrittenAttribute[]): NamespaceScope {
    let declared: Map<string, string> | undefined;
    for (const { spelling, value } of written) {
      if (!spelling.isDeclaration) continue;
      this.#checkName(spelling);
      this.#limitLength(value);
      const prefix = spelling.prefix && spelling.localName;
      const namespace = internNamespace(value);
      if (!mayDeclare(prefix, namespace)) this.#reportDeclaration(spelling.name, namespace);
      declared = (declared ?? new Map()).set(prefix, namespace);
    }
    return declared ? this.#scope.extend(declared) : this.#scope;
  }

  #resolveAttributes(written: readonly WrittenAttribute[], scope: NamespaceScope): readonly XmlNodeAttribute[] {
    let attributes: XmlNodeAttribute[] | undefined;
    let prefixed = 0;
    for (const { spelling, value } of written) {
      if (spelling.isDeclaration) continue;
      if (!spelling.isPlain) this.#checkName(spelling);
      const { prefix, localName } = spelling;
      let attribute: XmlNodeAttribute;
      if (prefix === '') attribute = { namespace: '', localName, value };
      else {
        attribute = { namespace: this.#namespaceOf(spelling, scope), localName, prefix, value };
        prefixed++;
      }
      if (attributes) attributes.push(attribute);
      else attributes = [attribute];
    }
    if (attributes && prefixed > 1) this.#refuseDuplicates(attributes);
    return attributes ?? NO_ATTRIBUTES;
  }

  #reportDeclaration(name: string, namespace: string): void {
    const { failures } = this;
    if (namespace !== '') failures.tolerate(`${name}="${namespace}" rebinds a prefix or a namespace that XML reserves`);
    else if (!this.mayUndeclare) failures.tolerate(`${name}="" is not allowed in XML 1.0`);
  }

  /** Two prefixes may stand for one namespace. */
  #refuseDuplicates(attributes: readonly XmlNodeAttribute[]): void {
    const seen = new Set<string>();
    for (const { prefix, localName, namespace } of attributes) {
      if (prefix === undefined) continue;
      const key = `${localName} ${namespace}`;
      if (seen.has(key)) this.failures.fail(`duplicate attribute: ${prefix}:${localName}`);
      seen.add(key);
    }
  }

  #checkName({ name, isMalformed }: Spelling): void {
    this.#limitLength(name);
    if (isMalformed) this.failures.fail(`malformed name: ${name}`);
  }

  /** A name is written once, and may be repeated in a key or a warning for each element inside. */
  #limitLength({ length }: string): void {
    const limit = this.#maxNameLength;
    if (length > limit)
      this.failures.exceed(pastLimit(`a name or a namespace has more than ${limit} characters`, 'maxNameLength'));
  }

  #namespaceOf({ prefix, name }: Spelling, scope: NamespaceScope): string {
    if (prefix === '') return scope.defaultNamespace;
    const last = this.#lastResolved;
    if (last.prefix !== prefix || last.scope !== scope) {
      last.namespace = scope.namespaceOf(prefix) || this.failures.fail(`the prefix of ${name} is not declared`);
      last.prefix = prefix;
      last.scope = scope;
    }
    return last.namespace;
  }
}
