import type {
  BoundField,
  BoundName,
  Compositor,
  ElementMember,
  Mapping,
  Member,
  ValueBinding,
} from '../../mappings/model.js';
import { classesOf, collectionOf, type TsType } from '../model.js';
import { boundName, type DecoratorContext, stepName } from './context.js';
import { conversionOf } from './conversions.js';
import { holdingEntries } from './entries.js';
import { boundField, type DecoratedField, isKnown, modifier, withCollection, wrongType } from './fields.js';
import type { OptionReader } from './options.js';
import { fits, itemOf, narrowed, partOf, statedType } from './type-option.js';
import { converterOf, marshallerOf } from './user-code.js';

/** What a field's decorators make of it, without the elements of its `path`. */
export function memberFor(declared: DecoratedField, context: DecoratorContext): Member | undefined {
  if (declared.role.name === 'XmlTransient') return undefined;
  const decorated = withCollection(declared, context);
  if (!decorated) return undefined;
  const { property, role } = decorated;
  const { options } = role;
  const field = boundField(decorated, heldType(decorated, context), context);
  const stated = { place: property.place, classNamespace: context.namespace, ...options.passedTo('member') };
  switch (role.name) {
    case 'XmlElement': {
      const member = holdingEntries({ ...element(decorated, field, context), ...stated }, decorated, context);
      return wrapped(member, decorated, member.field ?? field, context);
    }
    case 'XmlAttribute':
      return {
        kind: 'attribute',
        ...stated,
        name: nameOf(decorated, undefined, context),
        ...simple(decorated, field, context),
      };
    case 'XmlText':
      return { kind: 'text', ...stated, ...simple(decorated, field, context) };
    case 'XmlElements':
    case 'XmlElementRef': {
      const members =
        role.name === 'XmlElements' ? choices(decorated, field, context) : references(decorated, field, context);
      return members && wrapped({ kind: 'choice', ...stated, members }, decorated, field, context);
    }
    case 'XmlGroup': {
      const [only, ...others] = itemOf(field.type).alternatives;
      if (only?.kind === 'object' && others.length === 0)
        return { kind: 'group', ...stated, field, mapping: context.mappingOf(only.info) };
      return wrongType(
        role,
        '@XmlGroup needs one class, or a collection of one',
        'declare one class, or use @XmlElement',
        property,
        context,
      );
    }
    case 'XmlMixed':
      return mixed(decorated, context);
    default:
      return { kind: role.name === 'XmlAnyElement' ? 'any-element' : 'any-attribute', ...stated, field };
  }
}

/** Beside a converter or a marshaller, the option `type` is only a hint for the run time. */
function heldType({ property, role: { options } }: DecoratedField, context: DecoratorContext): TsType {
  const isConverted = options.source('converter') ?? options.source('marshaller');
  const stated = isConverted ? undefined : statedType(options, property, context);
  return stated ? narrowed(property.type, stated, property.questionMark === true) : property.type;
}

function nameOf(
  { property, role }: DecoratedField,
  implied: string | undefined,
  { report }: DecoratorContext,
): BoundName {
  const name = role.options.text('name') ?? { value: property.name.replace(/^#/, ''), place: property.place };
  return (role.name === 'XmlElement' ? stepName : boundName)(
    name,
    role.options.text('namespace')?.value,
    implied,
    report,
  );
}

function schemaTypeOf(options: OptionReader, { report }: DecoratorContext): string | undefined {
  const stated = options.text('schemaType');
  if (!stated || /^xs:\w+$/.test(stated.value)) return stated?.value.slice(3);
  const help = `write 'xs:${stated.value.replace(/^.*:/, '') || 'string'}'`;
  return report.error(
    'invalid-option',
    stated.place,
    `schemaType must be a built-in type with the prefix xs, not "${stated.value}"`,
    help,
  );
}

function value(decorated: DecoratedField, field: BoundField, context: DecoratorContext): ValueBinding {
  const { property, role } = decorated;
  const list = modifier(decorated, 'XmlList');
  const reference = modifier(decorated, 'XmlIDREF');
  const converter = converterOf(role.options, property, context);
  if (list && !converter && isKnown(field.type) && !collectionOf(field.type)) {
    wrongType(list, '@XmlList needs an array', 'declare an array, or remove @XmlList', property, context);
  } else if (reference && isKnown(itemOf(field.type)) && classesOf(field.type).length === 0) {
    wrongType(
      reference,
      '@XmlIDREF needs the class that is referred to',
      'declare that class, or remove @XmlIDREF to keep the id itself',
      property,
      context,
    );
  }
  return {
    schemaType: schemaTypeOf(role.options, context),
    list: list && true,
    converter,
    ...(!reference && conversionOf(field.type, role.options, role.name === 'XmlElement' && !list, context)),
  };
}

function simple(
  decorated: DecoratedField,
  field: BoundField,
  context: DecoratorContext,
): ValueBinding & { field: BoundField; mappings: Mapping[] | undefined } {
  const mappings = field.identity === 'reference' ? mappingsOf(field.type, context) : undefined;
  return { field, mappings, ...value(decorated, field, context) };
}

function mappingsOf(type: TsType, context: DecoratorContext): Mapping[] {
  return classesOf(type).map((info) => context.mappingOf(info));
}

function element(decorated: DecoratedField, field: BoundField, context: DecoratorContext): ElementMember {
  const { property, role } = decorated;
  const binding = value(decorated, field, context);
  const marshaller = marshallerOf(role.options, property, context);
  if (binding.converter && marshaller) {
    const help = 'keep the converter for a simple value, or the marshaller for a whole element';
    context.report.error(
      'invalid-option',
      role.place,
      'an element cannot have both a converter and a marshaller',
      help,
    );
  }
  return {
    kind: 'element',
    place: property.place,
    name: nameOf(decorated, context.namespace, context),
    implied: decorated.implied,
    field,
    mappings: binding.converter || binding.registered || marshaller ? [] : mappingsOf(field.type, context),
    marshaller,
    ...binding,
  };
}

/** `required` is said of the wrapper, since a collection may be empty. */
function wrapped(
  inner: ElementMember | Compositor,
  decorated: DecoratedField,
  field: BoundField,
  context: DecoratorContext,
): Member | undefined {
  const { property, role } = decorated;
  const wrapper = role.options.text('wrapper');
  if (!wrapper) return inner;
  if (!collectionOf(field.type) && isKnown(field.type)) {
    return wrongType(
      role,
      'a wrapper needs a collection',
      `for one value, write { path: '${wrapper.value}' }`,
      property,
      context,
    );
  }
  const name = stepName(wrapper, undefined, context.namespace, context.report);
  const children = [{ ...inner, required: undefined }];
  const { required, classNamespace } = inner;
  return { kind: 'element', place: property.place, required, classNamespace, name, field, mappings: [], children };
}

function choices({ property, role }: DecoratedField, field: BoundField, context: DecoratorContext): ElementMember[] {
  return role.choices.flatMap(({ place, options }) => {
    const [name, stated] = [options.text('name'), statedType(options, property, context)];
    const missing = (['name', 'type'] as const).find((option) => !options.source(option));
    if (missing) {
      context.report.error(
        'invalid-option',
        place,
        `this element has no ${missing}`,
        "give both, as in { name: 'card', type: () => Card }",
      );
    }
    if (!name || !stated) return [];
    const holds = { ...stated, alternatives: partOf(itemOf(field.type), stated) };
    const converter = converterOf(options, property, context, name.value);
    const registered = conversionOf(holds, options, true, context);
    return {
      ...registered,
      kind: 'element',
      place: name.place,
      name: stepName(name, options.text('namespace')?.value, context.namespace, context.report),
      field,
      holds,
      mappings: converter || registered ? [] : mappingsOf(holds, context),
      schemaType: schemaTypeOf(options, context),
      converter,
    };
  });
}

function references(
  { property }: DecoratedField,
  field: BoundField,
  context: DecoratorContext,
): ElementMember[] | undefined {
  const item = itemOf(field.type);
  const { named } = context;
  const admitted = new Set(item.alternatives.some(({ kind }) => kind === 'unknown') ? named.elements : []);
  for (const { owner: info } of mappingsOf(item, context)) {
    const subclasses = [info, info.generic]
      .map((each) => (each ? named.elementsUnder(each) : []))
      .find(({ length }) => length > 0);
    // An interface that some class implements by name is not meant for all that happen to match it.
    for (const mapping of subclasses ?? named.elements.filter(({ owner }) => fits(owner, info))) admitted.add(mapping);
  }
  if (admitted.size === 0) {
    return context.report.error(
      'no-global-element',
      property.place,
      `no class that ${context.owner.name}.${property.name} can hold (${item.text}) has a global element`,
      'put @XmlElement() on each class that it holds, and include their files in --classes',
    );
  }
  return [...admitted].flatMap((mapping) => {
    const { element: name, owner: info } = mapping;
    const holds: TsType = {
      text: info.name,
      optional: false,
      nullable: false,
      alternatives: [{ kind: 'object', info }],
    };
    return name
      ? { kind: 'element', place: property.place, name, field, holds, mappings: [mapping], reference: true }
      : [];
  });
}

/** Here the option `type` names only the objects among the strings. */
function mixed(decorated: DecoratedField, context: DecoratorContext): Member | undefined {
  const { property, role } = decorated;
  const stated = statedType(role.options, property, context);
  const collection = collectionOf(property.type);
  const [info, ...others] = classesOf(stated ?? property.type);
  if (isKnown(property.type) && (collection?.kind !== 'array' || others.length > 0)) {
    const help = 'declare (string | Part)[], where the class Part has an optional field for each element';
    return wrongType(role, '@XmlMixed needs an array of strings and of one class', help, property, context);
  }
  const field = boundField(decorated, property.type, context);
  return {
    kind: 'mixed',
    place: property.place,
    ...role.options.passedTo('member'),
    field,
    mapping: info && context.mappingOf(info),
  };
}
