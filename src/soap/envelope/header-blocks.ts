import type { ElementParticle } from '../../codec/model/particles.js';
import type { StartTag } from '../../xml/parser.js';
import type { Version } from '../versions.js';
import { attributeOf, type HasAttributes } from './buffering.js';
import type { Message } from './operation.js';

export function isForUs(block: HasAttributes, { namespace, roleAttribute, ownRoles }: Version): boolean {
  return ownRoles.includes(attributeOf(block, namespace, roleAttribute) ?? '');
}

export function isMandatory(block: HasAttributes, { namespace }: Version): boolean {
  const value = attributeOf(block, namespace, 'mustUnderstand');
  return value === '1' || value === 'true';
}

/** The property and the declaration of a header block. */
export function findHeader(message: Message | undefined, block: StartTag): [string, ElementParticle] | undefined {
  for (const header of message?.headers ?? []) if (header[1].starts(block)) return header;
  return undefined;
}
