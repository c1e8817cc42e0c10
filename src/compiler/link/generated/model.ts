import type { SchemaType } from '../../../contract/xsd/model.js';
import type { QName } from '../../../xml/names.js';
import type { Code, Importable } from '../../code.js';

export type Declaration = GeneratedClass | GeneratedAlias | GeneratedObject;

interface Declared {
  readonly name: string;
  /** The namespace whose module it belongs in. */
  readonly namespace: string;
  readonly documentation: string | undefined;
}

export interface GeneratedClass extends Declared {
  readonly kind: 'class';
  readonly abstract: boolean;
  readonly typeName: QName | undefined;
  /** The global elements that have its type. */
  readonly elements: QName[];
  base: GeneratedClass | undefined;
  /** Without the inherited ones. */
  fields: readonly GeneratedField[];
  choices: readonly Choice[];
}

export interface GeneratedAlias extends Declared {
  readonly kind: 'alias';
  readonly type: Code;
}

/** The type of the plain objects that a repeating group or mixed content makes. */
export interface GeneratedObject extends Declared {
  readonly kind: 'object';
  readonly fields: readonly GeneratedField[];
  readonly choices: readonly Choice[];
}

export interface GeneratedField {
  readonly name: string;
  /** The field's type, without `| undefined`. */
  readonly type: Code;
  optional: boolean;
  /** It is never anything but an array, so a new instance has an empty one. */
  readonly isArray: boolean;
  readonly documentation: string | undefined;
  readonly note: SchemaNote | undefined;
  readonly source: FieldSource;
}

/** What the schema says about a simple value, and its TypeScript type does not show. */
export interface SchemaNote {
  /** As Markdown. */
  readonly schemaType: string | undefined;
  readonly enumerations: readonly DocumentedValues[];
}

/** The documentation of an enumeration's values. */
export interface DocumentedValues {
  readonly typeName: string | undefined;
  /** One Markdown list item for each value. */
  readonly lines: readonly string[];
}

/** What a decorator for the field would have to say. */
export interface FieldSource {
  readonly kind: 'element' | 'attribute' | 'text' | 'group' | 'mixed' | 'any-element' | 'any-attribute';
  readonly name?: QName | undefined;
  readonly wrapper?: QName | undefined;
  readonly nillable?: boolean | undefined;
  readonly repeats?: boolean | undefined;
  readonly value?: ValueHint | undefined;
}

export interface ValueHint {
  /** An expression for the decorator's `type`. */
  readonly type: Code | undefined;
  readonly schemaType?: string | undefined;
  /** The code of a loss that the user has chosen by a flag. */
  readonly accept?: string | undefined;
  readonly list?: boolean | undefined;
  /** An expression for a registered converter. */
  readonly converter?: Code | undefined;
}

/** The branches of a choice. Each lists the fields that may be given together. */
export type Choice = readonly (readonly { readonly field: GeneratedField; readonly optional: boolean }[])[];

/** How generated code holds the value of an element or an attribute. */
export interface ValueType {
  readonly type: Code;
  /** It needs parentheses before `[]`. */
  readonly isUnion: boolean;
  readonly isArray: boolean;
  readonly hint: ValueHint;
  readonly note?: SchemaNote | undefined;
  /** For a wrapper element: its one child. */
  readonly item?: { readonly name: QName; readonly nillable: boolean; readonly type: SchemaType } | undefined;
}

export function importOf({ name, namespace }: Pick<Declared, 'name' | 'namespace'>): Importable {
  return { from: `generated:${namespace}`, name };
}

export function allFields(declaration: GeneratedClass): GeneratedField[] {
  return [...(declaration.base ? allFields(declaration.base) : []), ...declaration.fields];
}
