// What people give in place of a contract, and what to tell them.

const HTML = /^\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype\s+html|html|head|body)[\s>]/i;

/** The line above the tree in the XML view of Chrome, Firefox and Safari. */
const VIEWER_BANNER = /^\s*This XML file does not appear to have any style information[^<]*/;
/** The folding marks of those views, and of Internet Explorer's. */
const FOLDING_MARK = /^[ \t]*[-−▼▶][ \t]*<[\w:]+/m;
const SAVED_VIEW = /webkit-xml-viewer|xml-viewer-style|XMLPrettyPrint|id="viewsource"|class="line-gutter-backdrop"/;

export const SAVE_THE_SOURCE = 'download the file itself, with "Save link as" or curl, or give its URL';

/** File formats that are not XML, recognized by their first bytes read as Latin-1. */
const FORMATS: readonly (readonly [RegExp, what: string, help: string])[] = [
  [/^PK[^ -~]/, 'a zip archive', 'save it as a file of its own, and name that'],
  [
    /^7z\xbc\xaf|^Rar!|^BZh\d1AY|^\xfd7zXZ|^.{257}ustar/s,
    'an archive that is not a zip',
    'unpack it, and name the folder',
  ],
  [/^%PDF-/, 'a PDF document', 'ask for the WSDL or XSD files that it describes'],
  [/^From: <Saved by|^MIME-Version:/, "a web page in a browser's own format", SAVE_THE_SOURCE],
];

export interface Lookalike {
  readonly what: string;
  readonly help: string;
}

export function looksLikeHtml(bytes: Uint8Array): boolean {
  return HTML.test(new TextDecoder().decode(bytes.subarray(0, 2048)));
}

/** Undefined unless the bytes are plainly something else than XML. */
export function lookalikeOf(bytes: Uint8Array): Lookalike | undefined {
  const start = Buffer.from(bytes.subarray(0, 512)).toString('latin1');
  const [, what, help] = FORMATS.find(([pattern]) => pattern.test(start)) ?? [];
  if (what && help) return { what, help };
  if (!looksLikeHtml(bytes)) return undefined;
  if (SAVED_VIEW.test(new TextDecoder().decode(bytes)))
    return { what: "a browser's view of the XML, saved as an HTML page", help: SAVE_THE_SOURCE };
  return { what: 'an HTML page', help: 'it may be a login or error page, or the page that links to the contract' };
}

/** The lines stay where they are. */
export function withoutViewerBanner(text: string): string {
  return text.replace(VIEWER_BANNER, (banner) => banner.replace(/[^\r\n]/g, ''));
}

/** Such a copy may lack namespace declarations, and has its entities expanded. */
export function isCopiedFromViewer(text: string): boolean {
  return VIEWER_BANNER.test(text) || FOLDING_MARK.test(text.slice(0, 2048));
}
