// Registered converters, as they meet the contract's simple types.

import { listOf } from '../../codec/errors.js';
import { closest } from '../../contract/suggest.js';
import type { Schema, SimpleType } from '../../contract/xsd/model.js';
import { clark } from '../../xml/names.js';
import type { RegisteredConverter } from '../mappings/model.js';
import type { Finding } from './findings.js';

/**
 * The names by which a converter may be registered for a type, the nearest first. They end at an enumeration and at
 * the first built-in type, so that a converter for xs:decimal leaves xs:int alone.
 */
export function lineageOf(type: SimpleType): string[] {
  if (type.kind === 'built-in') return [`xs:${type.name.localName}`];
  const own = type.name ? [clark(type.name), type.name.localName] : [];
  return type.kind === 'restriction' && !type.facets.enumeration ? [...own, ...lineageOf(type.base)] : own;
}

/** A type that is no list stands for itself. */
export function itemTypeOf(type: SimpleType): SimpleType {
  let base = type;
  while (base.kind === 'restriction') base = base.base;
  return base.kind === 'list' ? base.item : type;
}

export function namesOf(converters: readonly RegisteredConverter[]): string {
  return listOf(
    converters.map(({ name }) => name),
    'and',
  );
}

/** One file of converters may serve several contracts, so a type that this one lacks is no error. */
export function unknownSchemaTypes(converters: readonly RegisteredConverter[], { types }: Schema): Finding[] {
  if (converters.length === 0) return [];
  const known = new Set(
    [...types.values()].flatMap(({ kind, name }) => (name && kind !== 'complex' ? [clark(name), name.localName] : [])),
  );
  return converters.flatMap(({ name, place, schemaTypes }) =>
    schemaTypes
      .filter((type) => !type.startsWith('xs:') && !known.has(type))
      .map((type): Finding => {
        const meant = closest(type, known);
        return {
          severity: 'warning',
          code: 'unknown-type',
          message: `${name} is registered for ${type}, and the contract has no such simple type`,
          place,
          help: meant ? `did you mean ${meant}?` : 'name one of its simple types, or a built-in one such as xs:date',
        };
      }),
  );
}
