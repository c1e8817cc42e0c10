import { contentOf } from '../../../contract/xsd/derivation.js';
import type { AttributeUse, ComplexType } from '../../../contract/xsd/model.js';
import type { AttributePlan, ComplexTypePlan } from '../../../plan/plan.js';
import { code } from '../../code.js';
import type { Draft } from '../draft.js';
import { type LayoutNode, layOut, leavesOf } from '../layout.js';
import { type FieldHost, type FieldScope, fieldOf, memberNameOf } from './fields.js';
import { allFields, type GeneratedClass } from './model.js';
import type { SimpleValues } from './simple-values.js';
import { arrayOf, named, orNull, packageType, unionOf } from './type-code.js';

export interface BodyContext {
  readonly host: FieldHost;
  readonly values: SimpleValues;
  readonly scope: FieldScope;
  readonly declaration: GeneratedClass;
  /** The type that the class's base is for. What that has is left out. */
  readonly inherited: ComplexType | undefined;
  /** The text's field must have room for nil, since the attributes of a nil element need an object. */
  readonly nullableText: boolean;
}

const STRING = named(code`string`, code`String`);

/** Gives a generated class its fields, and says in the plan how they are bound. */
export function bindBody(type: ComplexType, context: BodyContext): Draft<ComplexTypePlan> {
  const { host, scope, inherited, declaration } = context;
  const nodes = layOut(inherited ? [type.particle] : contentOf(type));
  const body: Draft<ComplexTypePlan> = type.mixed ? bindMixed(nodes, context) : { content: scope.bind(nodes) };
  if (type.text && !inherited?.text) {
    const value = context.values.of(type.text);
    const held = context.nullableText ? orNull(value) : value;
    body.text = {
      field: scope.add(scope.names.take('value'), held, false, { kind: 'text', nillable: context.nullableText }).name,
      type: host.builder.simpleType(type.text),
      ...context.values.plan(type.text),
      nullable: context.nullableText || undefined,
    };
  }
  const above = new Set(inherited?.attributes);
  const attributes = type.attributes.filter((use) => !above.has(use));
  body.attributes = attributes.map((use) => bindAttribute(use, context));
  if (type.anyAttribute && type.anyAttribute !== inherited?.anyAttribute) {
    const source = { kind: 'any-attribute' } as const;
    const field =
      allFields(declaration).find((known) => known.source.kind === source.kind) ??
      scope.add(scope.names.take('otherAttributes'), arrayOf(named(packageType('XmlNodeAttribute'))), true, source);
    body.anyAttribute = { ...host.builder.wildcard(type.anyAttribute), field: field.name };
  }
  return body;
}

function bindMixed(nodes: readonly LayoutNode[], { host, scope, declaration }: BodyContext): Draft<ComplexTypePlan> {
  if (leavesOf(nodes).length === 0) {
    return {
      text: { field: scope.add(scope.names.take('value'), STRING, false, { kind: 'text' }).name, type: 'xs:string' },
    };
  }
  const field = scope.names.take('content');
  let content: Draft<ComplexTypePlan>['content'];
  const { value, holding } = host.item(`${declaration.name}Item`, declaration.namespace, (items) => {
    content = items.bindItems(nodes);
  });
  scope.add(field, { ...arrayOf(unionOf([STRING, value])), hint: value.hint }, false, { kind: 'mixed' });
  return { mixed: { field, ...holding }, content };
}

function bindAttribute(use: AttributeUse, { host, values, scope }: BodyContext): Draft<AttributePlan> {
  const wanted = memberNameOf(use.name);
  const name = scope.names.take(wanted, `${wanted}Attribute`);
  const { field, plan } = host.fieldCache.get(use, [name], () => {
    const { constraint, required } = use;
    const note = constraint && `${constraint.kind === 'fixed' ? 'Always' : 'By default,'} \`${constraint.value}\`.`;
    const documentation = [use.documentation, note].filter(Boolean).join('\n\n') || undefined;
    const optional = !required || constraint !== undefined;
    return {
      field: fieldOf(name, values.of(use.type), optional, { kind: 'attribute', name: use.name }, documentation),
      plan: { ...host.builder.attribute(use, name), ...values.plan(use.type) },
    };
  });
  scope.fields.push(field);
  return plan;
}
