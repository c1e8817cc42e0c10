import type { Place } from '../../contract/source.js';
import { isNCName } from '../../xml/names.js';
import {
  type ClassInfo,
  classesOf,
  collectionOf,
  type Parameter,
  type Signature,
  type TsType,
} from '../classes/model.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { ElementMember, Mapping } from '../mappings/model.js';
import { unite } from '../mappings/options.js';
import { cannotBeNil } from './member-facts.js';

/** A service class or interface, as document/literal wrapped operations. */
export interface CodeFirstService {
  readonly info: ClassInfo;
  readonly namespace: string;
  readonly methods: readonly Signature[];
  /** One for each request and each reply, whose elements are named `method` and `methodResponse`. */
  readonly wrappers: readonly Mapping[];
  readonly diagnostics: readonly Diagnostic[];
}

type MappingOf = (info: ClassInfo) => Mapping | undefined;

/** Makes each public method an operation whose parameters are the children of its request. */
export function readService(info: ClassInfo, namespace: string, mappingOf: MappingOf): CodeFirstService {
  const diagnostics: Diagnostic[] = [];
  const report = (
    code: DiagnosticCode,
    message: string,
    place: Place,
    help: string,
    severity: 'error' | 'warning' = 'error',
  ): void => {
    if (!diagnostics.some((known) => known.message === message))
      diagnostics.push({ severity, code, message, place, help });
  };

  const child = (name: string, type: TsType, place: Place, label: string): ElementMember => {
    const collection = collectionOf(type);
    const kinds = (collection?.item ?? type).alternatives.map(({ kind }) => kind);
    if (!isNCName(name))
      report('unsupported-operation', `${label} has no name that XML allows`, place, 'give it a plain name');
    if (
      (collection && collection.kind !== 'array') ||
      !kinds.every((kind) => kind === 'primitive' || kind === 'object')
    ) {
      const help = 'use a simple value, a bound class, or an array of one of them';
      report('unsupported-operation', `${label} is ${type.text}, which has no schema type`, place, help);
    }
    const mappings = (isNCName(name) ? classesOf(type) : []).flatMap((held) => {
      const mapping = mappingOf(held);
      if (held.generic) {
        // `generate` finds a class by its type's name, which says nothing of type arguments.
        const help = 'declare a subclass with a type name of its own that extends it, and use that';
        report('unsupported-operation', `${label} is ${type.text}, which is generic`, place, help);
      } else if (!mapping || (mapping.members.length === 0 && held.properties.size > 0 && !mapping.marshaller)) {
        report(
          'unbound-class',
          `no member of ${held.name} is bound`,
          held.place,
          'decorate its fields, or map it in a binding file',
        );
      } else if (!mapping.element && !mapping.typeName) {
        const help = mapping.origin === 'decorators' ? 'add @XmlType() to it' : 'give its mapping a type-name';
        report(
          'unnamed-class',
          `${held.name} has no XML name, so \`generate\` will not know it in the WSDL`,
          held.place,
          help,
          'warning',
        );
      }
      return mapping ?? [];
    });
    const item = collection?.item ?? type;
    if (item.nullable && mappings.some(cannotBeNil)) {
      const message = `${label} is ${type.text}, and null has no values for the attributes that even a nil element must have`;
      const help = `${collection ? 'leave null out of the array' : 'use undefined in place of null'}, or make those attributes optional`;
      report('nil-with-attributes', message, place, help);
    }
    const field = {
      name,
      place,
      type,
      documentation: undefined,
      settable: true,
      gettable: true,
      hasInitializer: false,
      ...unite('field', []),
    };
    return { kind: 'element', name: { localName: name, namespace, place }, place, field, mappings };
  };

  const wrapper = (localName: string, { place }: Signature, members: ElementMember[]): Mapping => ({
    ...unite('mapping', []),
    origin: 'decorators',
    owner: { ...info, name: localName, abstract: false, documentation: undefined, place },
    place,
    element: { localName, namespace, place },
    members,
    creation: {},
    hooks: {},
  });

  // A field that holds a function, such as an injected clock, is no operation of a class.
  const methods = [...info.methods.values()].filter(
    ({ name, isPublic }) => isPublic && (info.kind === 'interface' || !info.properties.has(name)),
  );
  const wrappers = methods.flatMap((method) => {
    const { name, place, returns } = method;
    if (!isNCName(name))
      report('unsupported-operation', `${name} is not an XML name`, place, 'rename the method, or make it private');
    const parameters = method.parameters.filter((parameter) => !isContext(parameter));
    const request = parameters.map(({ name: own, type, place: at, optional }) =>
      child(
        own,
        { ...type, optional: optional || type.optional },
        at,
        `${own ? `the parameter ${own}` : 'a parameter'} of ${name}`,
      ),
    );
    const reply = returns.alternatives.length === 0 ? [] : [child('return', returns, place, `the result of ${name}`)];
    return [wrapper(name, method, request), wrapper(`${name}Response`, method, reply)];
  });
  if (methods.length === 0)
    report('unsupported-operation', `${info.name} has no public method`, info.place, 'add one for each operation');
  return { info, namespace, methods, wrappers, diagnostics };
}

/** The handler passes this itself. */
function isContext({ type }: Parameter): boolean {
  return /^(\w+\.)?ServiceContext\b/.test(type.text);
}
