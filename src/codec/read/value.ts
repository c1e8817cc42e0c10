import { isBlank } from '../../xml/escape.js';
import { pastLimit } from '../../xml/limits.js';
import type { NamespaceScope } from '../../xml/scope.js';
import type { IssueSubject } from '../errors.js';
import type { SimpleContent, ValueConstraint } from '../model/simple-content.js';
import { describeValue } from '../values/describe.js';
import { hasTooManyDigits } from '../values/digits.js';
import { isBytes } from '../values/forms/forms.js';
import { correctSlip, problemCode } from '../values/problem-code.js';
import { ValueError } from '../values/value-codec.js';
import type { Binary } from '../xop.js';
import { fastValueOf } from './fast/values.js';
import { includedText } from './include.js';
import type { Reader } from './reader.js';
import { LEFT_UNDEFINED, MAY_BE_MISSING, REFUSED, type Recovery } from './tolerance.js';

/** The text of one element or attribute, and what is known about it. */
export interface ValueText {
  readonly text: string;
  readonly scope: NamespaceScope;
  readonly subject: IssueSubject | undefined;
  readonly constraint: ValueConstraint | undefined;
  /** What came in a part of its own, in place of the text. */
  readonly included?: readonly Binary[] | undefined;
}

/** Gives the field's value. Unless a field `keeps` it, the text is only validated. */
export function readValue(reader: Reader, content: SimpleContent, found: ValueText, keeps: boolean): unknown {
  if (found.included) return readIncluded(reader, content, found, keeps);
  const { scope, constraint } = found;
  if (reader.isFast && keeps && !constraint?.fixed && found.text.length <= reader.maxDigits) {
    const value = fastValueOf(content)?.(found.text, scope);
    if (value !== undefined) {
      reader.subject = found.subject;
      reader.identity?.value(reader.attribute, found.text, content.datatype, scope);
      reader.subject = undefined;
      return value;
    }
  }
  const { datatype } = content;
  if (found.text.length > reader.maxDigits) limitDigits(reader, content, found);
  // A list is split all at once.
  if (datatype.item ?? datatype.members) reader.reserve(found.text.length * 12);
  reader.subject = found.subject;
  reader.scope = scope;
  const text = withSlipCorrected(reader, content, found.text);
  const value = keeps ? convert(reader, content, text) : validate(reader, content, text);
  if (constraint?.fixed && datatype.key(text, scope) !== datatype.key(constraint.text, reader.model.names.scope)) {
    reader.reportInvalid(
      'fixed-value',
      `${describeValue(text)} is not the fixed value ${describeValue(constraint.text)}`,
    );
  }
  if (content.identity) reader.ids.see(content.identity, datatype.normalize(text));
  reader.identity?.value(reader.attribute, text, datatype, scope);
  reader.subject = undefined;
  return value;
}

/** The text that was meant, where it has a slip that is tolerated. */
function withSlipCorrected(reader: Reader, { datatype }: SimpleContent, text: string): string {
  const { primitive } = datatype;
  if (primitive !== 'boolean' && primitive !== 'dateTime') return text;
  const normal = datatype.normalize(text);
  const problem = datatype.malformed(normal, reader.scope);
  const [code, meant] = (problem && correctSlip(datatype, normal, reader.scope)) || [];
  if (!problem || !code || !meant || !reader.tolerates(code)) return text;
  reader.reportInvalid(code, problem);
  return meant;
}

function limitDigits(reader: Reader, { datatype }: SimpleContent, { text, subject }: ValueText): void {
  if (!hasTooManyDigits(datatype, text, reader.maxDigits)) return;
  throw reader.error(
    'limit-exceeded',
    pastLimit(`${describeValue(text)} has more than ${reader.maxDigits} digits`, 'maxDigits'),
    subject,
  );
}

function readIncluded(reader: Reader, content: SimpleContent, found: ValueText, keeps: boolean): unknown {
  const [bytes, another] = found.included ?? [];
  if (!bytes || another || !isBlank(found.text)) {
    throw reader.error('invalid-attachment', 'an xop:Include must be all that its element holds', found.subject);
  }
  const isBlob = content.plan.as === 'Blob';
  const needsNoText = isBytes(bytes) ? !reader.identity : isBlob || !keeps;
  if (needsNoText && content.holdsBytes && reader.model.feature('passesAsBytes')(content, bytes, found.constraint))
    return isBlob ? reader.model.feature('toBlob')(bytes) : bytes;
  return readValue(reader, content, { ...found, text: includedText(reader, bytes), included: undefined }, keeps);
}

/** Gives the field's value for a text that has been validated as another type. */
export function convertValue(reader: Reader, content: SimpleContent, found: ValueText): unknown {
  limitDigits(reader, content, found);
  reader.subject = found.subject;
  const value = convert(reader, content, found.included?.[0] ? includedText(reader, found.included[0]) : found.text);
  reader.subject = undefined;
  return value;
}

function validate(reader: Reader, content: SimpleContent, text: string): undefined {
  const problem = content.datatype.validate(text, reader.scope);
  if (problem !== undefined) reader.reportInvalid(problemCode(content.datatype, text, reader.scope), problem);
  return undefined;
}

function convert(reader: Reader, content: SimpleContent, text: string): unknown {
  try {
    return content.codec.read(text, reader);
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    return valueAfterRefusal(reader, content, text, error);
  }
}

/** What a field holds in place of a text that it cannot, if the slip is tolerated. */
function valueAfterRefusal(reader: Reader, { datatype }: SimpleContent, text: string, error: ValueError): unknown {
  const { subject } = reader;
  const normal = datatype.normalize(text);
  const reject = (way: Recovery): void => reader.reject(error.code, error.message, way, subject, error.cause);
  if (error.code === 'empty-value') {
    const field = reader.fieldAround(subject);
    const isNull = field?.absent === 'null' && !field.repeats;
    reject({ outcome: 'it counts as absent' });
    if (field?.absent === 'error' && reader.mode !== 'lenient')
      reader.reject('missing-value', 'the value is empty', MAY_BE_MISSING, subject);
    return isNull ? null : REFUSED;
  }
  const isNewMember = error.code === 'unknown-enum-value';
  const isHeld = isNewMember && datatype.primitive === 'string';
  const meant = isHeld ? normal : correctSlip(datatype, normal, reader.scope)?.[1];
  reject({
    alternative: isNewMember ? "add the value to the field's type or make that a string" : undefined,
    outcome: meant === undefined ? LEFT_UNDEFINED : `it is read as ${describeValue(meant)}`,
    drops: !isHeld,
  });
  return isHeld ? normal : REFUSED;
}
