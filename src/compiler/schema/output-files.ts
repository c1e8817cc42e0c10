import { documentOf } from './output-element.js';
import type { SchemaSet } from './schema-set.js';

/** One XSD for each namespace, by file name. */
export function schemaFiles(schemas: SchemaSet): Map<string, string> {
  const names = new Map<string, string>();
  for (const namespace of schemas.documents.keys()) {
    const stem = stemOf(namespace);
    let name = `${stem}.xsd`;
    for (let count = 2; [...names.values()].includes(name); count++) name = `${stem}-${count}.xsd`;
    names.set(namespace, name);
  }
  const nameOf = (namespace: string): string => names.get(namespace) ?? '';
  return new Map(
    [...schemas.documents].map(([namespace, document]) => [
      nameOf(namespace),
      documentOf(schemas.markupOf(document, nameOf)),
    ]),
  );
}

/** The last word of a namespace, with any version or date that follows it: `orders-v2` for `urn:acme:orders:v2`. */
function stemOf(namespace: string): string {
  const parts =
    namespace
      .toLowerCase()
      .replace(/\.xsd$/, '')
      .match(/[a-z0-9][a-z0-9._-]*/g) ?? [];
  const lastWord = parts.findLastIndex((part) => !/^v?\d/.test(part));
  return parts.slice(Math.max(0, lastWord)).join('-').slice(0, 80) || 'schema';
}
