import { sameName } from '../../xml/names.js';
import { isConstant } from '../model/complex-type.js';
import type { ElementType } from '../model/model.js';
import { dataAttributes, readAttributes, rejectAttribute } from './attributes.js';
import { ObjectBuilder } from './builder.js';
import type { ElementStart } from './element.js';
import { type Frame, SKIP } from './frame.js';
import { LEFT_UNDEFINED, REFUSED } from './tolerance.js';

/** Reads an element that has `xsi:nil="true"`. */
export function openNil(opening: ElementStart, type: ElementType): Frame {
  const { reader, particle, tag, sink, typeName } = opening;
  const attributes = dataAttributes(tag);
  const body = type.kind === 'complex' ? type.body : undefined;
  const text = attributes.length > 0 && body?.text?.nullable ? body.text.field : undefined;
  const builder = sink && body && text ? new ObjectBuilder(body.shape, reader, sink.builder) : undefined;

  const holdable = !sink || particle.inline !== undefined || builder !== undefined || particle.nullable;
  const way = { alternative: "add `| null` to the field's type", outcome: LEFT_UNDEFINED };
  if (!holdable) reader.reject('unexpected-nil', `${particle.label} is nil`, way);
  else if (!particle.nillable) reader.reportInvalid('not-nillable', `${particle.label} is nil, and is not nillable`);
  else if (particle.constraint?.fixed)
    reader.reportInvalid('invalid-nil', `${particle.label} is nil, and has a fixed value`);
  // .NET sends this for every null of an abstract type, and nothing is lost by it.
  else if (reader.mode === 'strict' && type.kind === 'complex' && type.plan.abstract) {
    reader.reportInvalid(
      'abstract-type',
      `${particle.label} has an abstract type, and needs an xsi:type even where it is nil`,
    );
  }

  if (body) readAttributes(reader, tag, body, builder);
  else if (type.kind === 'simple') for (const attribute of attributes) rejectAttribute(reader, attribute);
  reader.identity?.see('nil');

  if (builder && text) {
    builder.add(text, null);
    const value = builder.build();
    if (type.kind === 'complex') reader.recorder?.attach(value, opening, type);
    sink?.accept(particle, value);
  } else if (!holdable) sink?.accept(particle, REFUSED);
  else if (sink) {
    const constants = body?.attributes.filter(isConstant) ?? [];
    const kept =
      type.kind === 'simple' ? [] : attributes.filter((one) => !constants.some(({ name }) => sameName(name, one)));
    if (kept.length > 0)
      reader.reportLoss('dropped-content', `${particle.label} is nil, so no field shows its attributes`);
    if (particle.inline) sink.acceptEmpty?.(particle, 'nil');
    sink.accept(
      particle,
      null,
      typeName || kept.length > 0 ? { value: null, type: typeName, attributes: kept } : undefined,
    );
  }

  let reported = false;
  const refuseContent = (): Frame => {
    if (!reported) reader.reportInvalid('invalid-nil', `${particle.label} is nil, and has content`);
    reported = true;
    return SKIP;
  };
  return { open: refuseContent, text: refuseContent, close: () => {} };
}
