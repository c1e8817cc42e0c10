import { withFinalNames } from '../../xml/draft-names.js';
import { APACHE_SOAP, clark, ENCODING_11, ENCODING_12, type QName, sameName, XSI } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import { listOf } from '../errors.js';
import { memoize } from '../memoize.js';
import type { ComplexType } from '../model/complex-type.js';
import type { ElementType } from '../model/model.js';
import type { Origin } from '../model/origins.js';
import type { ElementParticle, Leaf } from '../model/particles.js';
import { derivesFrom } from '../values/datatype.js';
import { instanceAttribute } from './attributes.js';
import type { ObjectBuilder } from './builder.js';
import { ComplexFrame } from './complex-frame.js';
import { type Frame, SKIP } from './frame.js';
import { openNil } from './nil.js';
import type { Reader } from './reader.js';
import { isShared, openShared } from './shared.js';
import { SimpleFrame } from './simple-frame.js';
import { LEFT_UNDEFINED, REFUSED } from './tolerance.js';

/** Takes the value of an element when it closes. An element with no sink is validated, and nothing is built. */
export interface Sink {
  /** The object that the element's value is for. */
  readonly builder?: ObjectBuilder | undefined;
  accept(leaf: Leaf, value: unknown, origin?: Origin): void;
  /** Takes an inline element that has nothing in it. */
  acceptEmpty?(element: ElementParticle, kind: 'empty' | 'nil'): void;
}

/** An element at its start tag. */
export interface ElementStart {
  readonly reader: Reader;
  readonly particle: ElementParticle;
  readonly tag: StartTag;
  readonly sink: Sink | undefined;
  /** What `xsi:type` names. */
  typeName: QName | undefined;
}

export function openElement(reader: Reader, particle: ElementParticle, given: StartTag, sink: Sink | undefined): Frame {
  // What is kept is found again by its tag.
  const tag = given.attributes.length > 0 && !reader.recorder ? withFinalNames(given) : given;
  const opening: ElementStart = { reader, particle, tag, sink, typeName: undefined };
  if (sink && !reader.recorder && mayKeep(opening))
    return new (reader.model.feature('KeptXmlRecorder'))(reader).record(tag, () => openTyped(opening));
  return openTyped(opening);
}

function mayKeep({ particle, tag }: ElementStart): boolean {
  const { type } = particle;
  if (type.kind === 'complex' && type.plan.keep) return true;
  const written = tag.attributes.length > 0 ? instanceAttribute(tag, 'type') : undefined;
  const name = written === undefined ? undefined : tag.scope.resolve(written);
  return (
    name !== undefined &&
    typesNamed(particle, name).some((one) => one.plan.keep && one.name?.namespace === name.namespace)
  );
}

function openTyped(opening: ElementStart): Frame {
  const { reader, particle, tag, sink } = opening;
  if (particle.plan.pruned) return reader.model.feature('openPruned')(reader, tag);
  if (sink && particle.plan.marshaller) return reader.model.feature('openCustom')(opening, sink);
  if (particle.plan.constraints) reader.constraints.enter(particle.plan.constraints);
  if (tag.attributes.length === 0) return openAs(opening, particle.type);
  const type = actualType(opening);
  // A tree, and the XML of a class with `keep`, have the attributes as they are.
  const isTree = type.kind === 'anyType' || particle.plan.asNode || reader.recorder;
  return !isTree && isShared(tag) ? openShared(opening, type, (plain) => openAs(plain, type)) : openAs(opening, type);
}

function openAs(opening: ElementStart, type: ElementType): Frame {
  const { particle, tag } = opening;
  if (tag.attributes.length > 0 && isNil(opening, type)) return openNil(opening, type);
  if (type.kind === 'anyType' || particle.plan.asNode) return opening.reader.model.feature('openUntyped')(opening);
  if (type.kind === 'simple') return new SimpleFrame(opening, type);
  if (type.plan.abstract) return opening.reader.model.feature('refuseAbstract')(opening, type);
  if (particle.type.kind === 'simple') return new SimpleFrame(opening, type.body.text?.content ?? particle.type, type);
  return new ComplexFrame(opening, type);
}

function isNil({ reader, particle, tag }: ElementStart, type: ElementType): boolean {
  const nil = instanceAttribute(tag, 'nil');
  if (nil === undefined) return false;
  if (nil === 'true' || nil === '1') return true;
  if (nil !== 'false' && nil !== '0')
    reader.reportInvalid('invalid-nil', `xsi:nil must be true or false, not "${nil}"`);
  else if (!particle.nillable && !bindsNil(type))
    reader.reportInvalid('not-nillable', `${particle.label} is not nillable, and has xsi:nil`);
  return false;
}

/** A binding file may state `xsi:nil="false"` as a constant. */
function bindsNil(type: ElementType): boolean {
  const nil = { namespace: XSI, localName: 'nil' };
  return type.kind === 'complex' && type.body.attributes.some(({ name }) => sameName(name, nil));
}

/**
 * Loosely typed servers put maps and arrays of these namespaces in `xs:anyType`, whether the contract has them or not.
 */
const LOOSE = [APACHE_SOAP, ENCODING_11, ENCODING_12];

function actualType(opening: ElementStart): ElementType {
  const { reader, particle, tag } = opening;
  const declared = particle.type;
  const written = instanceAttribute(tag, 'type');
  if (written === undefined) return declared;
  const name = tag.scope.resolve(written);
  const type = name && (substitute(reader, particle, name) ?? namesakeType(reader, particle, name));
  if (type) {
    opening.typeName = (declared.kind === 'complex' && type.kind === 'complex' && type.name) || name;
    return type;
  }
  const known = name && reader.model.knowsType(name);
  if (declared.kind === 'anyType' && name && (reader.model.plan.partial || LOOSE.includes(name.namespace)))
    return declared;
  const code = known ? 'forbidden-type' : 'unknown-type';
  const isPruned = !known && reader.model.plan.pruned;
  const unknown = isPruned ? 'is not known, or was left out by `prune`' : 'is not known';
  const fault = known ? `may not replace the type of ${particle.label}` : unknown;
  const reason = `the xsi:type ${name ? clark(name) : `"${written}"`} ${fault}`;
  // What a subtype adds would be dropped, and the object would pass for something that it is not.
  const isKept = name && opening.sink && reader.recorder?.keepsSubtype(tag, declared, name);
  if (!isKept && declared.kind === 'complex' && opening.sink && (!declared.plan.abstract || isPruned)) {
    const outcome = 'it is read as the declared type';
    reader.reject(code, reason, { alternative: 'bind a subclass to it with @XmlType', outcome, drops: true });
  } else reader.reportInvalid(code, reason);
  return declared;
}

/** An element's complex type and its subtypes, as far as they have a name's local part. */
function typesNamed(particle: ElementParticle, { localName }: QName): ComplexType[] {
  const { type, owner, subtypes } = particle;
  const likely = owner.features.optionalFeature('subtypesNamed')?.(particle, localName) ?? subtypes;
  return (type.kind === 'complex' ? [type, ...likely] : likely).filter(({ name }) => name?.localName === localName);
}

function substitute(reader: Reader, particle: ElementParticle, name: QName): ElementType | undefined {
  const declared = particle.type;
  if (declared.kind === 'complex') {
    return typesNamed(particle, name).find((type) => type.name?.namespace === name.namespace);
  }
  const named = reader.model.namedType(name);
  const { block = [] } = particle.plan;
  if (declared.kind === 'anyType')
    return block.includes('restriction') && named?.kind !== 'anyType' ? undefined : named;
  if (named?.kind === 'simple' && named.datatype === declared.datatype) return declared;
  const base = named?.kind === 'complex' ? named.plan.derivesFrom : undefined;
  const datatype = named?.kind === 'simple' ? named.datatype : base && reader.model.datatypes.get(base);
  if (!datatype || !derivesFrom(datatype, declared.datatype)) return undefined;
  if (named?.kind === 'complex' && block.includes('extension')) return undefined;
  return datatype !== declared.datatype && block.includes('restriction') ? undefined : named;
}

/** The one subtype that has the stated local name in another namespace, where that is tolerated. */
function namesakeType(reader: Reader, particle: ElementParticle, name: QName): ComplexType | undefined {
  if (particle.type.kind !== 'complex' || !reader.tolerates('wrong-namespace') || reader.model.knowsType(name))
    return undefined;
  const [meant, other] = typesNamed(particle, name);
  if (!meant?.name || other) return undefined;
  reader.reportInvalid('wrong-namespace', `the xsi:type is ${clark(name)} in place of ${clark(meant.name)}`);
  return meant;
}

const concreteNames = /* @__PURE__ */ memoize(({ subtypes }: ElementParticle) =>
  subtypes.flatMap((subtype) => (subtype.plan.abstract ? [] : (subtype.name?.localName ?? []))),
);

export function refuseAbstract({ reader, particle, sink }: ElementStart, type: ComplexType): Frame {
  const choices = concreteNames(particle);
  const reason = `${particle.label} has the abstract type ${type.name?.localName ?? type.className}, and needs an xsi:type${
    choices.length > 0 ? ` of ${listOf(choices, 'or')}` : ''
  }`;
  if (sink) reader.reject('abstract-type', reason, { outcome: LEFT_UNDEFINED, drops: true });
  else reader.reportInvalid('abstract-type', reason);
  sink?.accept(particle, REFUSED);
  return SKIP;
}
