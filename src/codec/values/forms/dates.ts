import type { Datatype } from '../datatype.js';
import { describeValue } from '../describe.js';
import { Calendar, type Moment, SECONDS_PER_DAY } from '../lexical/calendar.js';
import { withoutTrailingZeros } from '../lexical/decimal.js';
import { ValueError } from '../value-codec.js';
import type { ValueForm } from './form.js';
import { isDate } from './forms.js';

const DATE_TIMES = new Calendar('dateTime');
const DATES = new Calendar('date');
const UTC_SPELLINGS: readonly string[] = ['Z', '+00:00'];
const MOST_FRACTION_DIGITS = 9;

/** The texts that ECMAScript defines `new Date` for, and that lose nothing in it. */
const ECMASCRIPT_DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{3})?(?:Z|[+-]\d\d:\d\d)$/;

export function dateForm({ primitive }: Datatype): ValueForm<Date> {
  return primitive === 'date' ? DATE_AS_DATE : DATE_TIME_AS_DATE;
}

const DATE_TIME_AS_DATE: ValueForm<Date> = {
  expected: 'a Date',
  accepts: isDate,
  parse(text, reading) {
    if (ECMASCRIPT_DATE_TIME.test(text)) return new Date(text);
    const moment = DATE_TIMES.parse(text);
    const date = toDate(moment, text);
    if (moment.offset === undefined)
      reading.reportLoss('lossy-date', `${describeValue(text)} has no time zone, and is read as UTC`);
    if (moment.fraction.length > 3)
      reading.reportLoss('lossy-date', `${describeValue(text)} is cut to the milliseconds that a Date holds`);
    return date;
  },
  format: (value) => isoText(value).replace('.000Z', 'Z'),
  *respell(text) {
    const [seconds, digits = ''] = text.slice(0, -1).split('.');
    const fraction = withoutTrailingZeros(digits);
    for (let width = fraction.length; width <= MOST_FRACTION_DIGITS; width++) {
      for (const zone of UTC_SPELLINGS)
        yield `${seconds}${width === 0 ? '' : '.'}${fraction.padEnd(width, '0')}${zone}`;
    }
  },
};

/** A day is held as its midnight in UTC and written without a zone, so only a zone can be lost. */
const DATE_AS_DATE: ValueForm<Date> = {
  expected: 'a Date',
  accepts: isDate,
  parse(text, reading) {
    const moment = DATES.parse(text);
    const date = toDate({ ...moment, offset: 0 }, text);
    if (moment.offset !== undefined)
      reading.reportLoss('lossy-date', `${describeValue(text)} is read as midnight UTC, without its time zone`);
    return date;
  },
  format(value) {
    const text = isoText(value);
    if (value.getTime() % (SECONDS_PER_DAY * 1000) !== 0) {
      throw new ValueError(
        'inexact-value',
        `${text} is not midnight UTC, which xs:date needs: make it with Date.UTC(year, month, day)`,
      );
    }
    return text.slice(0, text.indexOf('T'));
  },
  respell: (text) => UTC_SPELLINGS.map((zone) => text + zone),
};

/** A Date has a year 0, which XML Schema 1.0 calls -0001. */
function toDate({ year, month, day, seconds, fraction, offset = 0 }: Moment, text: string): Date {
  const midnight = new Date(0);
  midnight.setUTCFullYear(Number(year < 0n ? year + 1n : year), month - 1, day);
  const date = new Date(midnight.getTime() + (seconds - offset) * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0')));
  if (Number.isNaN(date.getTime()) || midnight.getUTCDate() !== day) {
    throw new ValueError('inexact-value', `${describeValue(text)} is outside the calendar of a Date: use a string`);
  }
  return date;
}

function isoText(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new ValueError('malformed-value', 'the Date is invalid');
  const text = date.toISOString();
  const year = date.getUTCFullYear();
  const digits = String(year > 0 ? year : 1 - year).padStart(4, '0');
  return `${year > 0 ? '' : '-'}${digits}${text.slice(text.indexOf('-', 1))}`;
}
