import { listOf } from '../../../../codec/errors.js';
import { isAssignable, isWhollyAssignable } from '../../../classes/assignable.js';
import { type ClassInfo, collectionOf, type Property } from '../../../classes/model.js';
import { type BoundField, fieldsOf, type Mapping } from '../../../mappings/model.js';
import type { Report } from '../../findings.js';
import type { CheckContext } from '../context.js';
import { looseName } from '../implied-names.js';
import type { Unbound } from '../leftovers.js';
import { onlyValueOf } from '../member-plan.js';
import { inTermsOf } from '../wording.js';

/** Reports the fields that reading neither passes as an argument nor can set, or sets to more than they allow. */
export function checkSetters(mapping: Mapping, unpassed: readonly BoundField[], report: Report): void {
  const made = mapping.creation.class ?? mapping.owner;
  for (const field of unpassed) {
    const warn = (code: 'no-setter' | 'unchecked-type', message: string, help: string): void => {
      const claim = code === 'no-setter' ? 'its value is computed' : 'no other value comes';
      const assumption = { claim, mapping, field, isUnenforced: true };
      report({ severity: 'warning', when: 'received', code, message, place: field.place, help, assumption });
    };
    const label = `${made.name}.${field.name}`;
    const property = isIndirect(field) ? undefined : made.properties.get(field.name);
    if (!field.settable || property?.settable === false) {
      // A constant is plainly meant to be only written.
      if (onlyValueOf(field.type) !== undefined) continue;
      const setter = field.methods ? 'name a set-method' : 'add a setter';
      const help = `${setter}, or give the constructor a parameter named ${field.name.replace(/^#/, '')}`;
      warn('no-setter', `${label} has no setter, so reading cannot keep its value`, help);
      continue;
    }
    // A setter may take less than its getter gives, and a subclass may narrow a field that its base's mapping binds.
    const { setterType, type = field.type } = property ?? {};
    const fits = setterType ? isAssignable(field.type, setterType) : isWhollyAssignable(field.type, type);
    if (fits) continue;
    const message = `${label} is read as ${field.type.text}, and takes only ${(setterType ?? type).text}`;
    warn(
      'unchecked-type',
      message,
      setterType ? 'give the getter and the setter one type' : `bind it in the mapping of ${made.name} itself`,
    );
  }
}

/** Its type is not that of the property with its name. */
function isIndirect({ methods, access, collection, type }: BoundField): boolean {
  return (
    collectionOf(type)?.add !== undefined ||
    methods !== undefined ||
    access !== undefined ||
    collection?.kind === 'object'
  );
}

/** Reading makes a plain object for an interface, and that has no methods. */
export function checkMethods(mapping: Mapping, made: ClassInfo, report: Report): void {
  const lacking = [...made.methods.values()].filter(
    ({ name, optional }) => !optional && !made.properties.has(name) && !(name in Object.prototype),
  );
  if (lacking.length === 0 || mapping.incomplete) return;
  const names = listOf(
    lacking.map(({ name }) => `${name}()`),
    'or',
  );
  const help = 'name a class that implements it with create-type="…", or a function that makes one with factory="…"';
  report({
    severity: 'warning',
    when: 'received',
    code: 'unset-field',
    message: `${made.name} is read as a plain object, which has no ${names}`,
    place: mapping.place,
    help: inTermsOf(mapping, 'hold a class in its place', help),
  });
}

/** The public field or getter that is not bound, and has the name of `unbound`. It was most likely meant for it. */
export function namesakeOf({ name }: Unbound, mapping: Mapping): Property | undefined {
  const { owner, members, transient, lostFields = [] } = mapping;
  const wanted = name && looseName(name.localName);
  const found = [...owner.properties.values()].find((one) => one.isPublic && looseName(one.name) === wanted);
  if (!found || lostFields.includes(found.name) || transient.includes(found.name)) return undefined;
  return members.flatMap(fieldsOf).some((field) => looseName(field.name) === wanted) ? undefined : found;
}

/** Warns of the namesakes of what is unbound. */
export function checkForgotten(unbound: readonly Unbound[], { mapping, report }: CheckContext): void {
  for (const one of unbound) {
    const { kind, name, required, place: declared } = one;
    const field = namesakeOf(one, mapping);
    // To send what is required without a field is an error already, and a lone getter is only sent.
    if (!name || !field || (required && !field.settable)) continue;
    const { localName } = name;
    const isAttribute = kind === 'attribute';
    const decorator = `@${isAttribute ? 'XmlAttribute' : 'XmlElement'}(${field.name === localName ? '' : `'${localName}'`})`;
    const skip = isAttribute
      ? `<value name="${localName}" style="attribute" usage="optional"/>`
      : `<structure name="${localName}"/>`;
    report({
      severity: 'warning',
      code: 'unbound-field',
      ...(required && { when: 'received', bothWays: false }),
      ...(!field.settable && { when: 'sent' }),
      message: `${mapping.owner.name}.${field.name} is not bound, although ${isAttribute ? `the attribute ${localName}` : `<${localName}>`} has its name and no field`,
      place: field.place,
      declared,
      help: inTermsOf(
        mapping,
        `put ${decorator} on it, or list '${isAttribute ? '@' : ''}${localName}' in the class decorator's \`skip\``,
        `bind it with name="${localName}" field="${field.name}", or skip that with ${skip}`,
      ),
    });
  }
}
