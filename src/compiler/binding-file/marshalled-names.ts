import type { ClassInfo } from '../classes/model.js';
import type { BoundName } from '../mappings/model.js';
import type { ClassResolver } from './class-resolver.js';
import { type BindingScope, nameOf } from './scope.js';
import type { Tag } from './tag.js';
import { primitivesIn } from './types.js';

/** What to do where neither the file nor the marshaller names the element. */
export const NAMING_HELP = 'add name="…", or give the marshaller `readonly elementName = \'…\'`';

/** The element's name as the file gives it, or else as its marshaller's class declares it. */
export function marshalledName(tag: Tag, scope: BindingScope, names: ClassResolver): BoundName | undefined {
  const stated = nameOf(tag, scope);
  if (stated) return stated;
  for (const at of ['unmarshaller', 'marshaller']) {
    const info = names.class(tag, at);
    const localName = info && constantOf(info, 'elementName');
    if (!info || localName === undefined) continue;
    const namespace = tag.get('ns') ?? constantOf(info, 'elementNamespace') ?? scope.elementNamespace;
    return { localName, namespace, impliedNamespace: '', place: tag.place(at) };
  }
  return undefined;
}

function constantOf(info: ClassInfo, property: string): string | undefined {
  const type = info.properties.get(property)?.type;
  const [value, other] = (type && primitivesIn(type)[0]?.literals) ?? [];
  return typeof value === 'string' && other === undefined ? value : undefined;
}
