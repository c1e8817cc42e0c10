import type { Representation } from '../../plan/simple.js';

/** A Java type that holds one simple value. */
export interface JavaValue {
  /** A key that is equal for a primitive and its wrapper class. */
  readonly id: string;
  /** The built-in schema type that JiBX writes it as. */
  readonly schemaType: string;
  /** What a TypeScript field for it may be. The first is its usual equal. */
  readonly representations: readonly Representation[];
}

const WHOLE: readonly Representation[] = ['number', 'bigint', 'string'];
const BIG: readonly Representation[] = ['bigint', 'number', 'string'];
const MOMENT: readonly Representation[] = ['Date', 'string'];

const ROWS: readonly (readonly [names: string, schemaType: string, representations: readonly Representation[]])[] = [
  ['String CharSequence string', 'string', ['string']],
  ['char Character', 'string', ['string']],
  ['boolean Boolean', 'boolean', ['boolean']],
  ['byte Byte', 'byte', WHOLE],
  ['short Short', 'short', WHOLE],
  ['int Integer', 'int', WHOLE],
  ['long Long', 'long', BIG],
  ['BigInteger bigint', 'integer', BIG],
  ['float Float', 'float', ['number', 'string']],
  ['double Double number', 'double', ['number', 'string']],
  ['Number', 'double', ['number', 'bigint', 'string']],
  ['BigDecimal', 'decimal', ['string', 'number']],
  ['Date Calendar GregorianCalendar Instant OffsetDateTime ZonedDateTime DateTime', 'dateTime', MOMENT],
  ['Timestamp', 'dateTime', MOMENT],
  ['LocalDateTime', 'dateTime', ['string', 'Date']],
  ['SqlDate', 'date', MOMENT],
  ['LocalDate DateMidnight', 'date', ['string', 'Date']],
  ['Time SqlTime LocalTime', 'time', ['string', 'Date']],
  ['Duration Period', 'duration', ['string']],
  ['URI URL', 'anyURI', ['string']],
  ['UUID', 'string', ['string']],
  ['QName', 'QName', ['QName']],
  ['byte[] byte-array Uint8Array Base64', 'base64Binary', ['Uint8Array']],
];

const VALUES: ReadonlyMap<string, JavaValue> = new Map(
  ROWS.flatMap(([list, schemaType, representations]) => {
    const names = list.split(' ');
    return names.map((name): [string, JavaValue] => [name, { id: names[0] ?? name, schemaType, representations }]);
  }),
);

const PLATFORM_PACKAGE = /^(javax?|org\.joda|org\.jibx\.runtime)\.([a-z0-9]+\.)*/;

/** The name without its package, if that is the platform's or if it has none. */
function platformName(name: string): string | undefined {
  if (name === 'java.sql.Date') return 'SqlDate';
  const simple = name.replace(PLATFORM_PACKAGE, '');
  return /[.#]/.test(simple) ? undefined : simple;
}

export function javaValue(name: string): JavaValue | undefined {
  return VALUES.get(platformName(name) ?? '');
}

export function javaCollection(name: string): 'array' | 'Set' | 'Map' | undefined {
  const simple = platformName(name) ?? '';
  if (/^((Linked)?Hash|Tree|Sorted)?Set$/.test(simple)) return 'Set';
  if (/^(((Linked|Concurrent)?Hash|Tree|Sorted)?Map|Hashtable)$/.test(simple)) return 'Map';
  return /^(Array|(Array|Linked)?List|Vector|Collection|Iterable|Stack|Queue|(Array)?Deque)$/.test(simple)
    ? 'array'
    : undefined;
}

export function isJavaObject(name: string): boolean {
  return platformName(name) === 'Object';
}

/** The type behind one of JiBX's own format labels, such as `int.default`. */
export function builtInFormat(label: string): JavaValue | undefined {
  return VALUES.get(/^([\w-]+)\.(default|string|local|UTC|zoned)$/.exec(label)?.[1] ?? '');
}

/** The type behind one of JiBX's or Java's own conversion methods, which the run time has built in. */
export function builtInConversion(method: string): JavaValue | undefined {
  const wrapper = /^java\.lang\.(\w+)\.(?:valueOf|toString|parse\w+)$/.exec(method)?.[1];
  if (wrapper !== undefined) return VALUES.get(wrapper);
  const type = /^org\.jibx\.runtime\.\w+\.(?:serialize|deserialize|parse)(\w+)$/.exec(method)?.[1];
  if (type === undefined) return undefined;
  // Utility.serializeDate writes a java.util.Date as an xs:date.
  const alias = { Date: 'SqlDate', Int: 'int', CharString: 'char' }[type];
  return VALUES.get(alias ?? type);
}
