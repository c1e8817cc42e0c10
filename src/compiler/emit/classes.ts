import { type Code, code, join, valueUse } from '../code.js';
import {
  allFields,
  type Declaration,
  type GeneratedClass,
  type GeneratedField,
  type GeneratedObject,
  importOf,
} from '../link/generated/model.js';
import { packageType } from '../link/generated/type-code.js';
import { NamePool } from '../link/identifiers.js';
import { docComment } from './comments.js';
import { classDecorators, fieldDecorators } from './decorators.js';
import { FieldComments } from './field-comments.js';
import { isWorthSharing } from './runs.js';
import { choicesOf, SharedTypes } from './shared-types.js';

/** An intersection of unions is the union of all their combinations, which TypeScript must spell out. */
const MAX_COMBINATIONS = 1000;

/** The declarations' code, with each class after its base. */
export function declarationsCode(declarations: readonly Declaration[], decorated: boolean, names: NamePool): Code[] {
  const own = new Set(declarations);
  const ordered = new Set<Declaration>();
  const add = (declaration: Declaration): void => {
    if (declaration.kind === 'class' && declaration.base && !ordered.has(declaration)) add(declaration.base);
    if (own.has(declaration)) ordered.add(declaration);
  };
  for (const declaration of declarations) add(declaration);
  const comments = new FieldComments(decorated);
  const shared = new SharedTypes(declarations, names, decorated, comments);
  const longObjects = new Map<string, string>();
  const pieces = [...ordered].map((declaration) => {
    if (declaration.kind === 'class') return classCode(declaration, decorated, shared, comments);
    const type = declaration.kind === 'alias' ? declaration.type : objectCode(declaration, shared, longObjects);
    const space = type.toString().startsWith('\n') ? '' : ' ';
    const comment =
      declaration.kind === 'alias' ? docComment(declaration.documentation) : comments.ofObject(declaration);
    return code`${comment}export type ${declaration.name} =${space}${type};`;
  });
  return [...pieces, ...shared.declarations, ...comments.longLists().map((comment) => code`${comment}`)];
}

/** @param known The names of the long object types so far, by their code. An equal one becomes an alias of the first. */
function objectCode({ name, fields, choices }: GeneratedObject, shared: SharedTypes, known: Map<string, string>): Code {
  const chosen = new Set(choices.flat(2).map(({ field }) => field));
  const others = fields.filter((field) => !chosen.has(field)).map((field) => ({ field, optional: field.optional }));
  const parts = [
    ...(others.length > 0 || choices.length === 0 ? [shared.object(others)] : []),
    ...choices.map((choice) => shared.choice(choice, '')),
  ];
  const type = join(parts, ' & ');
  if (!isWorthSharing(others.length, Infinity)) return type;
  const key = JSON.stringify(type.parts);
  const earlier = known.get(key);
  if (earlier === undefined) known.set(key, name);
  return earlier === undefined ? type : code`${earlier}`;
}

function classCode(
  declaration: GeneratedClass,
  decorated: boolean,
  shared: SharedTypes,
  comments: FieldComments,
): Code {
  const { name, base } = declaration;
  const mixins = shared.mixins(declaration);
  const fields = declaration.fields.filter((field) => !mixins.fields.has(field.name));
  const merged =
    mixins.interfaces.length > 0 ? `\nexport interface ${name} extends ${mixins.interfaces.join(', ')} {}` : '';
  const decorators = decorated ? classDecorators(declaration).map((decorator) => code`${decorator}\n`) : [];
  const heritage = base ? code` extends ${valueUse(importOf(base))}` : '';
  const head = code`${docComment(declaration.documentation)}${join(decorators, '')}export ${declaration.abstract ? 'abstract ' : ''}class ${name}${heritage}`;
  const members = fields.map(
    (field) => code`${comments.ofField(field)}  ${fieldCode(field, declaration, decorated, shared)}\n`,
  );
  const inherits = declaration.fields.length === 0 && base?.abstract === false;
  const needsNone = inherits || declaration.abstract || allFields(declaration).length === 0;
  const initializer = needsNone ? undefined : constructorCode(declaration, decorated, shared);
  if (members.length === 0 && !initializer) return code`${head} {}${merged}`;
  return code`${head} {\n${join(members, '')}${members.length > 0 && initializer ? '\n' : ''}${initializer ?? ''}}${merged}`;
}

function fieldCode(field: GeneratedField, owner: GeneratedClass, decorated: boolean, shared: SharedTypes): Code {
  const { name, optional, isArray } = field;
  const type = shared.typeOf(field);
  // A declared field leaves no trace at run time, so an instance has only what was set.
  const modifier = isArray && !optional ? '' : 'declare ';
  const start = decorated ? fieldDecorators(field, owner) : modifier;
  if (optional) return code`${start}${name}?: ${type} | undefined;`;
  if (isArray) return code`${start}${name}: ${type} = [];`;
  return code`${start}${name}${decorated ? '!' : ''}: ${type};`;
}

function constructorCode(declaration: GeneratedClass, decorated: boolean, shared: SharedTypes): Code {
  let combinations = 1;
  const choices = choicesOf(declaration).filter((choice) => {
    if (combinations * choice.length > MAX_COMBINATIONS) return false;
    combinations *= choice.length;
    return true;
  });
  const type = join(
    [code`${packageType('Init')}<${declaration.name}>`, ...choices.map((choice) => shared.choice(choice, '    '))],
    ' & ',
  );
  const isLong = type.toString().length > 90;
  // Decorated classes are read as the user's: a parameter with a field's name, or with no default, would be filled.
  const init = new NamePool(decorated ? allFields(declaration).map(({ name }) => name) : []).take('init');
  const stated = decorated ? code`${init}: ${type} | undefined = undefined` : code`${init}?: ${type}`;
  const parameter = isLong ? code`\n    ${stated},\n  ` : stated;
  return code`  constructor(${parameter}) {\n${declaration.base ? '    super();\n' : ''}    Object.assign(this, ${init});\n  }\n`;
}
