import { clark, sameName } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import { withUsedDeclarations } from '../../xml/used-declarations.js';
import { type NodeData, writeNode } from '../../xml/write-node.js';
import { TypedValue } from '../any-values.js';
import { BindingError, messageOf } from '../errors.js';
import type { Marshaller } from '../marshaller.js';
import { typesOfInstance } from '../model/look-ups.js';
import { type AnyParticle, admits, type ElementParticle } from '../model/particles.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import { typeAttribute } from './attributes.js';
import { taggedLeaf, writeComplex, writeSimple } from './element.js';
import type { PendingValues } from './pending-values.js';
import { asContent } from './value.js';
import type { Writer } from './writer.js';

/** Writes an element in the place of a wildcard. */
export function writeAdmitted(
  writer: Writer,
  wildcard: AnyParticle,
  value: unknown,
  pending: PendingValues,
  index: number,
): string {
  try {
    if (!(value instanceof XmlNode)) {
      if (wildcard.plan.objects) return writer.model.feature('writeBound')(writer, wildcard, value, pending, index);
      const advice = 'for a bound class, add it to the type of the field, or generate with --wildcards objects';
      throw new ValueError('wrong-type', `expected an XmlNode, and got ${describeValue(value)}; ${advice}`);
    }
    if (!admits(wildcard.plan, value.namespace))
      throw new ValueError('wrong-namespace', `expected ${wildcard.label}, and got ${clark(value)}`);
    return writeTree(writer, withUsedDeclarations(value));
  } catch (error) {
    return writer.failWith(error, wildcard.field);
  }
}

/** Writes an `xs:anyType` element. */
export function writeUntyped(
  writer: Writer,
  particle: ElementParticle,
  value: unknown,
  parent: PendingValues | undefined,
): string {
  if (value instanceof XmlNode) return writeTree(writer, renamed(writer, value, particle));
  if (particle.constraint?.fixed) writer.needsAudit = true;
  if (typeof value === 'string') return taggedLeaf(writer, particle, '', asContent(value));
  if (particle.plan.block) writer.needsAudit = true;
  if (value instanceof TypedValue) {
    const type = writer.model.namedType(value.type);
    if (type?.kind !== 'simple')
      throw new ValueError('unknown-type', `${clark(value.type)} is not a known simple type`);
    return writeSimple(writer, particle, type, value.value, typeAttribute(writer, value.type));
  }
  const types = typeof value === 'object' ? typesOfInstance(writer.model, value as object) : [];
  const type = types.find(({ name, plan }) => name && !plan.abstract);
  if (type) return writeComplex(writer, particle, type, value, type.name, parent);
  throw new ValueError(
    'wrong-type',
    `expected an XmlNode, a TypedValue, a string or an instance of a class that is bound to a named type, and got ${describeValue(value)}; anyValue() makes one of a number, an array or a Map`,
  );
}

export function writeCustom(writer: Writer, particle: ElementParticle, value: unknown): string {
  const marshaller = particle.plan.marshaller?.() as Marshaller;
  let node: unknown;
  try {
    node = marshaller.marshal(
      value,
      writer.model.feature('marshallerContext')(writer.model, particle.name, writer.warnings, writer.prefixMap),
    );
  } catch (error) {
    if (error instanceof BindingError) throw new ValueError(error.code, error.message, error);
    throw new ValueError('user-code-failed', `the marshaller failed: ${messageOf(error)}`, error);
  }
  if (!(node instanceof XmlNode))
    throw new ValueError('wrong-type', `the marshaller must give an XmlNode, and gave ${describeValue(node)}`);
  return writeTree(writer, renamed(writer, node, particle));
}

function renamed(writer: Writer, node: XmlNode, particle: ElementParticle): NodeData {
  // The root declares the namespace of each element of the plan, even of one that a tree stands for.
  const { name } = particle;
  writer.tagsOf(particle);
  const tree = withUsedDeclarations(node);
  return sameName(node, name) ? tree : { ...tree, namespace: name.namespace, localName: name.localName };
}

function writeTree(writer: Writer, tree: NodeData): string {
  writer.needsAudit = true;
  try {
    return writeNode(tree, writer.defaultNamespace, writer.prefixMap.requested);
  } catch (error) {
    throw error instanceof TypeError ? new ValueError('unwritable-value', error.message) : error;
  }
}
