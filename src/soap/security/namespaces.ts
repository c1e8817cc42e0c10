/** What the names of WS-Security 1.0 start with. */
export const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';
export const WSSE = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
export const WSU = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd';
export const BASE64 = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-soap-message-security-1.0#Base64Binary';
export const XENC = 'http://www.w3.org/2001/04/xmlenc#';
export { DSIG } from '../../xml/names.js';

/** What a signature refers to an element by. */
export const WSU_ID = { namespace: WSU, localName: 'Id' };

/** In an exchange's state: the header blocks that were left out because they are not signed. */
export const UNSIGNED_BLOCKS = 'unsigned header blocks';
