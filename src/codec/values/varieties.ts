import type { Facets } from '../../plan/simple.js';
import type { FeatureSource } from '../features.js';
import { type Check, type Datatype, type DatatypeDefinition, isInteger, violation } from './datatype.js';
import { facetChecks, inheritFacets, usableFacets } from './facets.js';
import { notA } from './lexical/explain.js';
import { INTEGERS, type Primitive } from './lexical/primitives.js';
import { WHITESPACE_RULES } from './lexical/whitespace.js';

export function createDatatype(definition: DatatypeDefinition): Datatype {
  return definition.create(definition);
}

export function restriction(base: Datatype, step: Facets, label: string, features: FeatureSource): DatatypeDefinition {
  const own = usableFacets(step, base);
  const { variety, builtIn, primitive, texts, item, members, create } = base;
  return {
    label,
    base,
    variety,
    builtIn,
    primitive,
    texts,
    item,
    members,
    create,
    facets: inheritFacets(own, base.facets),
    patterns: own.pattern ? [own.pattern, ...base.patterns] : base.patterns,
    compilePattern: own.pattern ? features.feature('patternMatcher') : base.compilePattern,
    checks: [...facetChecks(own, base, label, features), ...base.checks],
  };
}

export function atomicType(definition: DatatypeDefinition): Datatype {
  const { builtIn, primitive = 'string', facets } = definition;
  const texts = isInteger(definition) ? INTEGERS : (definition.texts as Primitive);
  const normalize = WHITESPACE_RULES[facets.whiteSpace ?? 'preserve'];
  const malformed: Check = (text, scope) =>
    texts.test(text, scope)
      ? undefined
      : notA(text, builtIn, text === '' ? 'it is empty' : texts.hint?.(text, builtIn));
  const type: Datatype = {
    ...definition,
    normalize,
    malformed,
    validate(text, scope) {
      const normal = normalize(text);
      return malformed(normal, scope) ?? violation(type, normal, scope);
    },
    key(text, scope) {
      const normal = normalize(text);
      return texts.test(normal, scope) ? `${primitive}:${texts.key(normal, scope)}` : `${primitive}?${normal}`;
    },
  };
  return type;
}
