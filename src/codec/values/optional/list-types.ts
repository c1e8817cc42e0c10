import type { Facets } from '../../../plan/simple.js';
import { ANY_SIMPLE_TYPE } from '../built-ins.js';
import { type Datatype, type DatatypeDefinition, violation } from '../datatype.js';
import { collapse, splitList } from '../lexical/whitespace.js';

export function defineList(item: Datatype, label: string): DatatypeDefinition {
  const facets: Facets = { whiteSpace: 'collapse' };
  return {
    ...ANY_SIMPLE_TYPE,
    label,
    base: ANY_SIMPLE_TYPE,
    variety: 'list',
    primitive: undefined,
    texts: undefined,
    item,
    facets,
    create: listType,
  };
}

function listType(definition: DatatypeDefinition): Datatype {
  const item = definition.item as Datatype;
  const type: Datatype = {
    ...definition,
    normalize: collapse,
    malformed: (text, scope) => firstProblem(splitList(text), (part) => item.malformed(part, scope)),
    validate(text, scope) {
      const normal = collapse(text);
      return firstProblem(splitList(normal), (part) => item.validate(part, scope)) ?? violation(type, normal, scope);
    },
    key: (text, scope) => `list:${JSON.stringify(splitList(collapse(text)).map((part) => item.key(part, scope)))}`,
  };
  return type;
}

function firstProblem(parts: readonly string[], problemOf: (part: string) => string | undefined): string | undefined {
  for (const part of parts) {
    const problem = problemOf(part);
    if (problem !== undefined) return problem;
  }
  return undefined;
}
