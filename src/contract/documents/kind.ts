import { XS } from '../../xml/names.js';
import { WSDL, WSDL_2 } from '../namespaces.js';
import { is, type SourceNode } from './tree.js';

export type DocumentKind = 'schema' | 'wsdl-1.1' | 'wsdl-2.0';

export function kindOf(root: SourceNode): DocumentKind | undefined {
  if (is(root, XS, 'schema')) return 'schema';
  if (is(root, WSDL, 'definitions')) return 'wsdl-1.1';
  return is(root, WSDL_2, 'description') ? 'wsdl-2.0' : undefined;
}

export function describeRoot({ localName, namespace }: SourceNode): string {
  return `its root element is <${localName}${namespace === '' ? '' : ` xmlns="${namespace}"`}>`;
}
