import { XSI } from '../../../xml/names.js';
import type { ElementParticle } from '../../model/particles.js';
import type { Writer } from '../writer.js';
import { fastWritten, tagged } from './elements.js';
import { type Output, Packed } from './output.js';

const SPACE = 0x20;
const NIL = { namespace: XSI, localName: 'nil' };
const REST = /* @__PURE__ */ new Packed('="true"/>');

/** For an element whose only attribute is `xsi:nil`. */
export function markNil(writer: Writer, output: Output, particle: ElementParticle): string {
  const start = output.length;
  output.markup(tagged(writer, particle).start);
  output.length--;
  output.byte(SPACE);
  output.text(writer.prefixed(NIL));
  output.markup(REST);
  fastWritten.elements++;
  return output.mark(start);
}
