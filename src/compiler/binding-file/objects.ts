import { type Code, code } from '../code.js';
import type { Hooks } from '../mappings/model.js';
import { classValue } from './class-resolver.js';
import type { MappingDraft } from './definitions.js';
import { methodOf } from './fields.js';
import type { BindingScope } from './scope.js';
import type { BindingFileContext } from './site.js';
import type { Tag } from './tag.js';
import { admitsClass, classesIn, has, isA } from './types.js';

const HOOKS = [
  ['pre-set', 'beforeRead'],
  ['post-set', 'afterRead'],
  ['pre-get', 'beforeWrite'],
] as const;

/** The attributes that say how an object is made, and what runs around reading and writing it. */
export const LIFE_CYCLE_ATTRIBUTES: readonly string[] = ['create-type', 'factory', ...HOOKS.map(([at]) => at)];

/** Adds what an element says about its object's creation and hooks. */
export function readLifeCycle(tag: Tag, object: MappingDraft, { names }: BindingFileContext): void {
  const { owner } = object;
  const created = names.class(tag, 'create-type');
  if (created && !isA(created, owner)) {
    const help = `name a class that extends or implements ${owner.name}`;
    tag.error('binding-type-mismatch', `${created.name} is not a subtype of ${owner.name}`, {
      at: 'create-type',
      help,
    });
  } else if (created) object.creation = { class: created };

  const at = 'factory';
  const factory = tag.get(at) === undefined ? undefined : names.callable(tag, at);
  if (factory) {
    const { signature, of, callee } = factory;
    const { returns } = signature;
    if (
      !has(returns, 'unresolved') &&
      !admitsClass(returns, owner) &&
      !classesIn(returns).some((info) => isA(info, owner))
    ) {
      const help = `make it return ${owner.name}`;
      tag.error('binding-type-mismatch', `${signature.name}() returns ${returns.text}`, { at, help });
    } else {
      const place = tag.place(at);
      object.creation =
        of && signature.isPublic
          ? { factory: { of, method: signature.name, place } }
          : { function: { callee, signature } };
    }
  }
  addHooks(
    tag,
    object,
    Object.fromEntries(HOOKS.map(([name, hook]) => [hook, methodOf(tag, name, created ?? owner, [0, 1])?.name])),
  );
}

export function addHooks(tag: Tag, object: MappingDraft, hooks: Hooks): void {
  for (const [at, hook] of HOOKS) {
    const [present, added] = [object.hooks[hook], hooks[hook]];
    if (added === undefined || added === present) continue;
    if (present === undefined) object.hooks = { ...object.hooks, [hook]: added };
    else {
      const help = 'an object has one hook of each kind: keep one, and call the other from it';
      tag.error('unsupported-binding', `${object.owner.name} would have both ${present} and ${added} as its ${at}`, {
        at,
        help,
      });
    }
  }
}

export function hasMarshaller(tag: Tag): boolean {
  return tag.firstOf('marshaller', 'unmarshaller') !== undefined;
}

/** An expression for the `Marshaller` that an element names. Undefined where it names none, or after an error. */
export function marshallerOf(tag: Tag, scope: BindingScope, { names }: BindingFileContext): Code | undefined {
  if (!hasMarshaller(tag)) return undefined;
  const half = (at: string, other: string, method: string): Code | undefined => {
    // One class usually does both, so naming it once is enough.
    const named = tag.get(at) === undefined ? other : at;
    const info = names.class(tag, named);
    if (!info) return undefined;
    if (!info.methods.has(method) && !info.properties.has(method)) {
      const help = "implement the Marshaller interface of 'xmlbind'";
      return tag.error('unknown-method', `${info.name} has no method ${method}`, { at: named, help });
    }
    if (
      info.abstract ||
      info.construct?.isPublic === false ||
      info.construct?.parameters.some(({ optional }) => !optional)
    ) {
      const help = 'give it a public constructor with no parameters; its methods get the name of the element';
      return tag.error('method-signature', `new ${info.name}() cannot be called`, { at: named, help });
    }
    const value = classValue(tag, named, info);
    return value && code`new ${value}()`;
  };
  if (scope.direction === 'sent') return half('marshaller', 'unmarshaller', 'marshal');
  const reader = half('unmarshaller', 'marshaller', 'unmarshal');
  if (scope.direction === 'received') return reader;
  const writer = half('marshaller', 'unmarshaller', 'marshal');
  if (!writer || !reader) return undefined;
  if ((tag.get('marshaller') ?? tag.get('unmarshaller')) === (tag.get('unmarshaller') ?? tag.get('marshaller')))
    return writer;
  return code`((writer, reader) => ({ marshal: writer.marshal.bind(writer), unmarshal: reader.unmarshal.bind(reader) }))(${writer}, ${reader})`;
}
