import type { TsType } from '../classes/model.js';
import { simpleName } from './class-resolver.js';
import type { FormatDefinition } from './definitions.js';
import { builtInFormat, javaValue } from './java-types.js';
import { innermost, labelled, qualifiedNameOf } from './scope.js';
import type { TagSite } from './site.js';
import { suggest, type Tag } from './tag.js';
import { bareText, classesIn, collectionIn, primitivesIn } from './types.js';

/** The `<format>` that a value names, or else the default one for its type. */
export function formatOf(
  tag: Tag,
  type: TsType,
  javaName: string | undefined,
  { reading, scope }: TagSite,
): Tag | undefined {
  const { formats } = reading.definitions;
  const wanted = qualifiedNameOf(tag, 'format', scope);
  if (wanted) {
    const [found] = labelled(formats, scope, wanted);
    if (found || builtInFormat(wanted.localName)) return found?.tag;
    const labels = formats.flatMap(({ label }) => label?.localName ?? []);
    const help = suggest(wanted.localName, labels, `define it with <format label="${wanted.localName}" type="…"/>`);
    return tag.error('unknown-format', `there is no format ${wanted.localName}`, { at: 'format', help });
  }
  if (tag.get('serializer') && tag.get('deserializer')) return undefined;
  const fits = ({ label, tag: format }: FormatDefinition): boolean => {
    const name = format.get('type') ?? '';
    return !label && (javaName === undefined ? isEqual(name, type) : canonical(name) === canonical(javaName));
  };
  const found = innermost(formats, scope, fits);
  if (found.length <= 1) return found[0]?.tag;
  const types = found.map((format) => format.tag.get('type'));
  return tag.error('ambiguous-format', `the formats for ${types.join(' and ')} each fit ${bareText(type)}`, {
    help: `say which Java type this is, as in type="${types[0]}"`,
    related: found.map((format) => ({ place: format.tag.place('type'), label: 'one is here' })),
  });
}

function canonical(name: string): string {
  if (javaValue(name) || !name.endsWith('[]')) return javaValue(name)?.id ?? simpleName(name);
  return `${canonical(name.slice(0, -2))}[]`;
}

/** Whether a TypeScript type is the usual equal of a Java type. */
function isEqual(name: string, type: TsType): boolean {
  const value = javaValue(name);
  if (value) {
    // Dates, decimals and the like may all be held in a string, but a format for them is not one for every string.
    const usual = value.representations[0] === 'string' && value.id !== 'String' ? undefined : value.representations[0];
    if (primitivesIn(type).some(({ representation, literals }) => representation === usual && !literals)) return true;
  } else if (name.endsWith('[]')) {
    const collection = collectionIn(type);
    return collection?.kind === 'array' && isEqual(name.slice(0, -2), collection.item);
  }
  return [bareText(type), ...classesIn(type).map((info) => info.name)].includes(simpleName(name));
}
