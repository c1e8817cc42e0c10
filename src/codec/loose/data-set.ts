import { XS, XSI } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import { usageError } from '../errors.js';
import { type LooseOptions, readBuiltIn } from './built-in.js';

/**
 * A row of a .NET DataSet, by column. A value has the kind that a generated field of its type has, and DBNull is
 * `null`. The rows of a nested table are an array under its name.
 */
export interface DataRow {
  [column: string]: string | number | bigint | boolean | Uint8Array | XmlNode | null | DataRow[];
}

const DIFFGRAM = 'urn:schemas-microsoft-com:xml-diffgram-v1';
const MSDATA = 'urn:schemas-microsoft-com:xml-msdata';

/** The declarations of a table's columns, by their XML names. An attribute's starts with `@`. */
type Columns = ReadonlyMap<string, XmlNode>;

/**
 * The current rows of each table of a .NET DataSet, typed by its inline schema.
 * @param result The value of the field that has the `xs:schema` and the `diffgram`, or those nodes.
 */
export function readDataSet(result: object): Record<string, DataRow[]>;
/**
 * The current rows of each table of a .NET DataSet. `onWarning` is called for a value that is rounded or out of range.
 */
export function readDataSet(result: object, options: LooseOptions): Record<string, DataRow[]>;
export function readDataSet(result: object, options: LooseOptions = {}): Record<string, DataRow[]> {
  const { schema, rows } = partsOf(result);
  const named = (kind: string, node: XmlNode | undefined, name: string | undefined): XmlNode | undefined =>
    node?.findAll(kind).find((one) => one.attribute('name') === name?.replace(/.*:/, ''));
  const resolved = (one: XmlNode): XmlNode => named('element', schema, one.attribute('ref')) ?? one;
  const known = new Map<XmlNode | undefined, Columns>();

  function columnsOf(table: XmlNode | undefined): Columns {
    let columns = known.get(table);
    if (!columns) {
      const type = table?.find('complexType') ?? named('complexType', schema, table?.attribute('type'));
      const declarations = [...(type?.findAll('*/element') ?? []), ...(type?.findAll('attribute') ?? [])].map(resolved);
      columns = new Map(
        declarations.map((one) => [(one.localName === 'attribute' ? '@' : '') + one.attribute('name'), one]),
      );
      known.set(table, columns);
    }
    return columns;
  }

  function rowOf(row: XmlNode, table: XmlNode | undefined, path: string): DataRow {
    const columns = columnsOf(table);
    const isTable = (column: XmlNode | undefined): boolean => columnsOf(column).size > 0;
    const values = new Map<string, DataRow[string]>();
    for (const [name, column] of columns) values.set(decoded(name), isTable(column) ? [] : null);
    const read = (name: string, text: string, column: XmlNode | undefined): DataRow[string] => {
      const type = column?.attribute('type') ?? column?.find('simpleType/restriction')?.attribute('base') ?? 'string';
      return readBuiltIn(type.replace(/.*:/, ''), text, `${path}/${name}`, options) as DataRow[string];
    };
    for (const { namespace, localName, value } of row.attributes) {
      if (namespace === '') values.set(decoded(localName), read(`@${localName}`, value, columns.get(`@${localName}`)));
    }
    for (const cell of row.elements) {
      const { localName, elements, text } = cell;
      const column = columns.get(localName);
      const held = values.get(decoded(localName));
      if (Array.isArray(held)) held.push(rowOf(cell, column, `${path}/${localName}[${held.length + 1}]`));
      else if (cell.attribute({ namespace: XSI, localName: 'nil' }) === 'true') values.set(decoded(localName), null);
      else values.set(decoded(localName), elements.length > 0 ? cell : read(localName, text, column));
    }
    return Object.fromEntries(values);
  }

  const isDataSet = (one: XmlNode): unknown => one.attribute({ namespace: MSDATA, localName: 'IsDataSet' });
  const declared = columnsOf(schema?.findAll('element').find(isDataSet));
  const tables = new Map([...declared.keys()].map((name): [string, DataRow[]] => [decoded(name), []]));
  for (const row of rows) {
    const { localName } = row;
    const table = tables.get(decoded(localName)) ?? [];
    table.push(rowOf(row, declared.get(localName), `/${localName}[${table.length + 1}]`));
    tables.set(decoded(localName), table);
  }
  return Object.fromEntries(tables);
}

/**
 * The current rows of one table of a .NET DataSet, as elements that `unmarshal` reads into a class of yours.
 * @param result As for `readDataSet`.
 */
export function dataSetRows(result: object, table: string): XmlNode[] {
  const { rows, outer } = partsOf(result);
  return rows
    .filter(({ localName }) => decoded(localName) === table)
    .map((row) => Object.assign(withoutRowState(row), { namespaces: new Map([...outer, ...row.namespaces]) }));
}

function withoutRowState(row: XmlNode): XmlNode {
  const children = row.children.map((child) => (typeof child === 'string' ? child : withoutRowState(child)));
  const attributes = row.attributes.filter(({ namespace }) => namespace !== DIFFGRAM && namespace !== MSDATA);
  return Object.assign(new XmlNode(row), row, { children, attributes });
}

interface DataSetParts {
  readonly schema: XmlNode | undefined;
  readonly rows: readonly XmlNode[];
  /** The prefixes in force around the rows. */
  readonly outer: ReadonlyMap<string, string>;
}

function partsOf(result: object): DataSetParts {
  const nodes = nodesIn(result, 3).flatMap((node) => [node, ...node.elements]);
  const diffgram = nodes.find(({ namespace, localName }) => namespace === DIFFGRAM && localName === 'diffgram');
  if (!diffgram)
    throw usageError('this is not a DataSet, as it has no <diffgram>; pass the value of the field that has one');
  // The diffgram's own elements have the rows as they were, and their errors.
  const data = diffgram.elements.find(({ namespace }) => namespace !== DIFFGRAM);
  return {
    schema: nodes.find(({ namespace, localName }) => namespace === XS && localName === 'schema'),
    rows: data?.elements ?? [],
    outer: new Map([...diffgram.namespaces, ...(data?.namespaces ?? [])]),
  };
}

function nodesIn(value: unknown, depth: number): XmlNode[] {
  if (value instanceof XmlNode) return [value];
  if (depth === 0 || typeof value !== 'object' || value === null) return [];
  return Object.values(value).flatMap((inner) => nodesIn(inner, depth - 1));
}

/** .NET writes a character that a name cannot have as `_x0020_`. */
function decoded(name: string): string {
  return name
    .replace(/^@/, '')
    .replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}
