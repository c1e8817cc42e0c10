import type { Model } from '../../codec/model/model.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import { ANY_SHAPE } from '../../xml/limits.js';
import { ENCODING_11, ENCODING_12, type QName, XS, XSI } from '../../xml/names.js';
import { parseNode, type XmlNode } from '../../xml/node.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { EnvelopeWriter } from '../envelope/write.js';
import { accessorsOf, actualType, type IsArray } from './types.js';

const XSI_TYPE = { namespace: XSI, localName: 'type' };
const ANY_TYPE = { namespace: XS, localName: 'anyType' };

/** Gives each element of a literal part its `xsi:type`, and each array its item type. It writes no references. */
export class SoapEncoder {
  readonly #model: Model;
  readonly #envelope: EnvelopeWriter;
  readonly #isArray: IsArray;
  readonly #namespace: string;
  /** The declarations that the part gains. */
  readonly #declared = new Map<string, string>();

  constructor(model: Model, envelope: EnvelopeWriter, isArray: IsArray) {
    this.#isArray = isArray;
    this.#model = model;
    this.#envelope = envelope;
    this.#namespace = envelope.version.name === '1.1' ? ENCODING_11 : ENCODING_12;
  }

  encode(literal: string, particle: ElementParticle): string {
    const part = parseNode(literal, ANY_SHAPE);
    this.#annotate(part, particle, NamespaceScope.root);
    const { version, prefix } = this.#envelope;
    part.attributes.push({ namespace: version.namespace, localName: 'encodingStyle', prefix, value: this.#namespace });
    part.namespaces = new Map([...part.namespaces, ...this.#declared]);
    return part.toString();
  }

  #annotate(node: XmlNode, particle: ElementParticle, outer: NamespaceScope): void {
    const scope = outer.extend(node.namespaces);
    const written = node.attribute(XSI_TYPE);
    const type = actualType(this.#model, particle, written === undefined ? undefined : scope.resolve(written));
    const accessors = accessorsOf(type);
    const { elements } = node;
    const set = (name: QName, value: string): void => {
      node.attributes.push({ ...name, prefix: this.#prefixOf(name.namespace, scope), value });
    };
    const name = written === undefined ? this.#typeName(particle, node) : undefined;
    if (name) set(XSI_TYPE, this.#spell(name, scope));
    if (this.#isArray(type) && accessors[0] && node.attribute({ namespace: XSI, localName: 'nil' }) === undefined) {
      for (const [localName, value] of this.#arrayAttributes(accessors[0], elements.length, scope)) {
        set({ namespace: this.#namespace, localName }, value);
      }
    }
    for (const child of elements) {
      const accessor = accessors.find((candidate) => candidate.starts(child));
      if (accessor) this.#annotate(child, accessor, scope);
    }
  }

  #arrayAttributes(item: ElementParticle, length: number, scope: NamespaceScope): [string, string][] {
    const spell = (particle: ElementParticle): string => this.#spell(this.#typeName(particle) ?? ANY_TYPE, scope);
    if (this.#envelope.version.name === '1.2') {
      return [
        ['itemType', spell(item)],
        ['arraySize', `${length}`],
      ];
    }
    // An array of arrays names the innermost item, and an array may be its own item.
    const levels = new Set<ElementParticle>();
    let innermost = item;
    while (this.#isArray(innermost.type) && !levels.has(innermost)) {
      levels.add(innermost);
      innermost = accessorsOf(innermost.type)[0] ?? innermost;
    }
    return [['arrayType', `${spell(innermost)}${'[]'.repeat(levels.size)}[${length}]`]];
  }

  #typeName({ type, plan }: ElementParticle, node?: XmlNode): QName | undefined {
    const array = { namespace: this.#namespace, localName: 'Array' };
    if (type.kind === 'complex') return this.#isArray(type) ? array : type.name;
    if (type.kind === 'anyType') {
      if (node?.attribute({ namespace: ENCODING_11, localName: 'arrayType' }) !== undefined) return array;
      return node?.elements.length === 0 && node.attributes.length === 0
        ? { namespace: XS, localName: 'string' }
        : undefined;
    }
    const named = typeof plan.type === 'string' ? this.#model.plan.types[plan.type]?.name : plan.type.name;
    return named === undefined ? { namespace: XS, localName: type.datatype.builtIn } : this.#model.names.resolve(named);
  }

  #spell({ namespace, localName }: QName, scope: NamespaceScope): string {
    return namespace === '' ? localName : `${this.#prefixOf(namespace, scope)}:${localName}`;
  }

  #prefixOf(namespace: string, scope: NamespaceScope): string {
    // Some old servers go by the customary prefixes, whatever is declared.
    const customary = new Map([
      [XS, 'xsd'],
      [this.#namespace, 'soapenc'],
    ]).get(namespace);
    const { prefixMap } = this.#envelope;
    let prefix = prefixMap.requested.get(namespace) ?? customary ?? prefixMap.prefixOf(namespace)?.prefix ?? 'type';
    while ((scope.namespaceOf(prefix) ?? this.#declared.get(prefix) ?? namespace) !== namespace) prefix += '_';
    if (scope.namespaceOf(prefix) === undefined) this.#declared.set(prefix, namespace);
    return prefix;
  }
}
