import type { Class } from '../../plan/plan.js';
import { parseClark } from '../../xml/names.js';
import { RootElement } from '../any-values.js';
import { usageError } from '../errors.js';
import type { ComplexType } from '../model/complex-type.js';
import { undeclaredElement } from '../model/look-ups.js';
import type { Model } from '../model/model.js';
import type { ElementParticle } from '../model/particles.js';
import { REFUSED } from '../read/tolerance.js';
import { type ReadRoot, rootsOf } from '../roots.js';
import { ValueError } from '../values/value-codec.js';
import { entryOf, type FromJsonOptions, type JsonProperties, objectIn, valueIn } from './format.js';
import { JsonParser } from './json-parser.js';
import { familyOf, globalNamed, typeOfJson } from './labels.js';
import { layoutOf } from './layout.js';
import { documentStart, originIn } from './origin.js';

/** Finds the type and the element of the outermost object, and notes that element for writing. */
export function fromJson(model: Model, given: unknown, type: Class | undefined, options: FromJsonOptions): unknown {
  const parser = new JsonParser(model, options);
  const roots = rootsOf(model);
  const wanted = type === RootElement ? undefined : type;
  return parser.run({ className: type?.name }, () => {
    const json = objectIn(given);
    const stated = entryOf(json, '$element');
    const element = typeof stated === 'string' ? stated : options.element;
    const name = typeof element === 'string' ? parseClark(element) : element;
    const global = name && globalNamed(model, name);
    if (name && Object.hasOwn(json, '$value'))
      return roots.result(readWrapped(model, parser, global ?? undeclaredElement(model, name), json), wanted);

    const actual = typeOfRoot(model, json, wanted, global);
    const implied = actual.class ? roots.elementsOf(actual.class.prototype) : [];
    const named = global ?? (name && undeclaredElement(model, name, actual.ref));
    const particle = named ?? (implied.length === 1 ? implied[0] : undefined);
    const value = parser.object(layoutOf(actual), json, undefined, { type: actual, place: particle });
    if (!particle) return value;
    const origin = named && Object.hasOwn(json, '$type') ? { value, type: actual.name } : undefined;
    return roots.result({ ...documentStart(particle, parser.originOf(json)), value, origin }, wanted);
  });
}

/** For a root whose value has no fields of its own. */
function readWrapped(model: Model, parser: JsonParser, particle: ElementParticle, json: JsonProperties): ReadRoot {
  const { value, type } = parser.element(particle, valueIn(json), undefined, undefined);
  if (value === REFUSED) throw new ValueError('unreadable-root', 'the root element could not be read');
  const stated = parser.originOf(json);
  const note = originIn(model, entryOf(entryOf(stated, 'values'), '$value'), json.$value, particle);
  return { ...documentStart(particle, stated), value, origin: (note || type) && { type, ...note, value } };
}

function typeOfRoot(
  model: Model,
  json: JsonProperties,
  wanted: Class | undefined,
  global: ElementParticle | undefined,
): ComplexType {
  const family = wanted && familyOf(model, wanted);
  if (family?.length === 0) throw usageError('this class is not bound', { className: wanted?.name });
  const allowed = global?.type.kind === 'complex' ? [global.type, ...global.subtypes] : undefined;
  const types = allowed?.filter((type) => family?.includes(type) ?? true) ?? family;
  if (!types) throw usageError('give the class to read into, or the option `element`', undefined, 'unknown-root');
  if (types.length === 0) throw new ValueError('wrong-type', `${global?.label} does not hold this class`);
  return typeOfJson(model, json, types, (type) => (global ? type === global.type : type.class === wanted));
}
