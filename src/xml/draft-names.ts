import { XS, XSI } from './names.js';
import type { StartTag } from './parser.js';

const DRAFT = /^http:\/\/www\.w3\.org\/(1999|2000\/10)\/XMLSchema(-instance)?$/;

/**
 * Gives `xsi:null` and `xsi:type` of the drafts of XML Schema, which old SOAP servers still send, their final names.
 */
export function withFinalNames(tag: StartTag): StartTag {
  if (!tag.attributes.some(isDraft)) return tag;
  let { scope } = tag;
  const attributes = tag.attributes.map((attribute) => {
    if (!isDraft(attribute)) return attribute;
    const final = { ...attribute, namespace: XSI, localName: attribute.localName.replace('null', 'nil') };
    const type = final.localName === 'type' ? scope.resolve(final.value.trim()) : undefined;
    if (!type || !isDraft(type)) return final;
    scope = scope.extend(new Map([['xsd', XS]]));
    return { ...final, value: `xsd:${type.localName.replace('timeInstant', 'dateTime')}` };
  });
  return { ...tag, attributes, scope };
}

function isDraft({ namespace }: { readonly namespace: string }): boolean {
  return namespace !== '' && namespace !== XSI && DRAFT.test(namespace);
}
