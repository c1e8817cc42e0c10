import { CALENDAR_TYPES, Calendar, type CalendarType } from '../lexical/calendar.js';
import { compareDurations, DURATION, durationKey } from '../lexical/duration.js';
import { matching, type Primitive } from '../lexical/primitives.js';

/** A plain value of each type whose layout is hard to guess. */
export const EXAMPLES: Readonly<Record<string, string>> = {
  dateTime: '2026-12-31T23:59:00Z',
  date: '2026-12-31',
  time: '23:59:00',
  gYearMonth: '2026-12',
  gYear: '2026',
  gMonthDay: '--12-31',
  gDay: '---31',
  gMonth: '--12',
  duration: 'P1DT2H30M',
};

const calendars: Partial<Record<CalendarType, Calendar>> = {};

function calendarOf(name: CalendarType): Calendar {
  calendars[name] ??= new Calendar(name);
  return calendars[name];
}

/** The texts of a date, a time, a part of a date, or a duration. */
export function calendarPrimitive(name: string): Primitive {
  const hint = (text: string): string => layoutHint(text, name);
  if (name === 'duration') return { test: matching(DURATION), key: durationKey, hint, compare: compareDurations };
  const texts = calendarOf(name as CalendarType);
  return {
    test: (text) => texts.test(text),
    key: (text) => texts.key(text),
    hint,
    compare: (left, right) => texts.compare(left, right),
  };
}

function layoutHint(text: string, primitive: string): string {
  const shape = CALENDAR_TYPES.find((name) => calendarOf(name).hasShape(text));
  if (shape === primitive) return 'that month has no such day';
  return `write it like ${EXAMPLES[primitive]}${shape ? `, or make its schema type xs:${shape}` : ''}`;
}
