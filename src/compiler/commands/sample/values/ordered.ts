import { type Datatype, isInteger } from '../../../../codec/values/datatype.js';
import { BOUNDS } from '../../../../codec/values/facets.js';
import { parseDecimal, scaled, shiftPoint } from '../../../../codec/values/lexical/decimal.js';
import { parseDuration } from '../../../../codec/values/lexical/duration.js';
import { formatFloating, parseFloating } from '../../../../codec/values/lexical/floating.js';
import { EXAMPLES } from '../../../../codec/values/optional/calendar-types.js';
import type { SeededRandom } from './seeded-random.js';

const DIGITS = '0123456789';

// Each function here guesses a text in or near the type's range. The caller validates it, and asks again.

export function guessDecimal(type: Datatype, random: SeededRandom | undefined): string {
  const {
    minInclusive,
    minExclusive,
    maxInclusive,
    maxExclusive,
    totalDigits,
    fractionDigits = Infinity,
  } = type.facets;
  const finest = Math.max(1, ...boundsOf(type).map((bound) => parseDecimal(bound).fraction.length)) + 1;
  const scale = isInteger(type) ? 0 : Math.min(random?.between(0, finest) ?? 1, fractionDigits);
  const units = (text: string | undefined, nudge: bigint): bigint | undefined =>
    text === undefined ? undefined : scaled(text, scale) + nudge;
  const least = units(minInclusive, 0n) ?? units(minExclusive, 1n);
  const most = units(maxInclusive, 0n) ?? units(maxExclusive, -1n);
  let value = scaled('1.5', scale);
  if (random)
    value = BigInt(random.pick(['', '', '-']) + random.text(DIGITS, random.between(1, Math.min(totalDigits ?? 6, 15))));
  // A plain sample moves to the nearest bound, and a varied one as far inside as its size and the range allow.
  const size = value < 0n ? -value : value;
  const room = least !== undefined && most !== undefined && most >= least ? most - least + 1n : size + 1n;
  const inset = random && !random.oneIn(8) ? size % room : 0n;
  if (least !== undefined && value < least) value = least + inset;
  else if (most !== undefined && value > most) value = most - inset;
  return shiftPoint(String(value), -scale);
}

export function guessFloating(type: Datatype, random: SeededRandom | undefined): string {
  if (!random) return '1.5';
  const { minInclusive, minExclusive, maxInclusive, maxExclusive } = type.facets;
  const least = parseFloating(minInclusive ?? minExclusive ?? '-INF');
  const most = parseFloating(maxInclusive ?? maxExclusive ?? 'INF');
  const value = random.between(-99_999, 99_999) / 100;
  if (value > least && value < most) return String(value);
  if (random.oneIn(8)) return random.pick([...boundsOf(type), '0', 'INF', '-INF']);
  const share = random.between(1, 99) / 100;
  let inside = least * (1 - share) + most * share;
  if (most === Infinity) inside = least + Math.max(Math.abs(least), 1) * share;
  else if (least === -Infinity) inside = most - Math.max(Math.abs(most), 1) * share;
  return formatFloating(Number(inside.toPrecision(random.between(2, 17))));
}

export function guessCalendar(type: Datatype, random: SeededRandom | undefined): string {
  const primitive = type.primitive as string;
  if (!random) return EXAMPLES[primitive] as string;
  const bounds = boundsOf(type);
  if (bounds.length > 0 && !random.oneIn(4)) return nudge(random.pick(bounds), primitive.endsWith('ime'), random);
  const two = (least: number, most: number): string => String(random.between(least, most)).padStart(2, '0');
  const [year, month, day] = [String(random.between(1970, 2040)), two(1, 12), two(1, 31)];
  const time = `${two(0, 23)}:${two(0, 59)}:${two(0, 59)}${random.oneIn(4) ? `.${random.text(DIGITS, 3)}` : ''}`;
  const texts: Readonly<Record<string, string>> = {
    dateTime: `${year}-${month}-${day}T${time}`,
    date: `${year}-${month}-${day}`,
    time,
    gYearMonth: `${year}-${month}`,
    gYear: year,
    gMonthDay: `--${month}-${day}`,
    gDay: `---${day}`,
    gMonth: `--${month}`,
  };
  // Mostly the usual form, which every kind of field holds without loss.
  const zone = random.pick(['Z', 'Z', '+02:00', '-05:00']);
  return `${texts[primitive]}${(primitive === 'dateTime') !== random.oneIn(16) ? zone : ''}`;
}

export function guessDuration(type: Datatype, random: SeededRandom | undefined): string {
  if (!random) return EXAMPLES.duration as string;
  const bounds = boundsOf(type);
  if (bounds.length === 0 || random.oneIn(4)) {
    const part = (unit: string): string => (random.oneIn(2) ? `${random.between(0, 30)}${unit}` : '');
    return `P${part('Y')}${part('M')}${part('D')}T${part('H')}${part('M')}${part('S')}`.replace(/T$/, '');
  }
  const { months, ticks, scale } = parseDuration(random.pick(bounds));
  const finer = random.pick([0, 0, 0, 1]);
  const moved = ticks * 10n ** BigInt(finer) + BigInt(random.between(-9, 9) * random.pick([1, 60, 3600]));
  const sign = months < 0n || (months === 0n && moved < 0n) ? -1n : 1n;
  const monthPart = months === 0n ? '' : `${months * sign}M`;
  return `${sign < 0n ? '-' : ''}P${monthPart}T${shiftPoint(String(moved * sign), -scale - finer)}S`;
}

function boundsOf(type: Datatype): string[] {
  return BOUNDS.flatMap((bound) => type.facets[bound] ?? []);
}

/** Moves some fields of a bound a little, to the ends of their ranges, or past the last digit of its seconds. */
function nudge(bound: string, hasSeconds: boolean, random: SeededRandom): string {
  const moved = bound.replace(/\d+/g, (field) => {
    if (!random.oneIn(4)) return field;
    const value = random.oneIn(4)
      ? random.pick([0, 1, 12, 23, 28, 31, 59])
      : BigInt(field) + BigInt(random.between(-2, 2));
    return String(value).padStart(field.length, '0');
  });
  if (!hasSeconds || !random.oneIn(8)) return moved;
  return moved.replace(/(:\d\d:\d\d)(\.\d+)?/, (_, seconds: string, fraction = '.') => `${seconds}${fraction}5`);
}
