export const MASK = '***';
const SECRET_NAME =
  /pass(word|wd|phrase|code)|pwd|secret|token|credential|authorization|cookie|(api|access|private|licen[cs]e|subscription|auth|session)[-_]?key|session[-_]?id|^(pin|sign|otp|cvv|cvc|assertion|signature(value)?)$/i;
const TAG =
  /<!\[CDATA\[.*?(?:\]\]>|$)|<(\/?)((?:[^\s<>/!?:]+:)?([^\s<>/!?:]+))(?=[\s/>])((?:[^<>"']|"[^<"]*"|'[^<']*')*)>/gs;
const ATTRIBUTE = /(\s(?!xmlns:)(?:[\w.-]+:)?([\w.-]+)\s*=\s*)("[^"]*"|'[^']*')/g;
const SCHEME_CREDENTIALS = /\b(Basic|Bearer|NTLM|Negotiate) (?![a-z]+(?![\w+/=~-]|\.\w))[\w+/.~-]{4,}=*/g;
const DIGEST_RESPONSE = /(response=(?:"|&quot;)?)[\da-f]{32,}/g;
const ASSIGNMENT = /(?<![\w-])([\w-]+)("\s*:\s*"|=["']?)(?!["']?(?:https?:)?\/)[^\s&;"'<]+/g;
const ESCAPED: Readonly<Record<string, string>> = { lt: '<', gt: '>', quot: '"', amp: '&' };
const USER_INFO = /(?<=:\/\/)[^\s/@]+@/g;
const COOKIE_LINE = /(cookie"?\s*:\s*"?)[^\r\n"<]+/gi;

/** Hides what has the name of a secret, in all that is printed or thrown. */
export class Masker {
  readonly #others: ReadonlySet<string>;

  /** @param others More names of elements, attributes and HTTP headers. */
  constructor(others: readonly string[] = []) {
    this.#others = new Set(others.map((name) => name.toLowerCase()));
  }

  /** The XML need not be whole or well-formed. A secret element that never ends hides all the rest. */
  xml(xml: string): string {
    let masked = '';
    let position = 0;
    let secret: string | undefined;
    let depth = 0;
    for (const { 0: tag, 1: slash, 2: name, 3: localName = '', 4: rest = '', index } of xml.matchAll(TAG)) {
      if (name === undefined) continue;
      const step = depthChange(slash, rest);
      if (secret !== undefined) {
        if (name === secret) depth += step;
        if (depth > 0) continue;
        masked += MASK;
        secret = undefined;
      } else {
        masked += this.#nested(xml.slice(position, index));
        if (step === 1 && this.isSecret(localName)) [secret, depth] = [name, 1];
      }
      masked += tag.replace(ATTRIBUTE, (all, start, key) => (this.isSecret(key) ? `${start}"${MASK}"` : all));
      position = index + tag.length;
    }
    return masked + (secret === undefined ? this.#nested(xml.slice(position)) : MASK);
  }

  /** A text may be a document of its own, escaped or in a CDATA section. */
  #nested(text: string): string {
    if (text.includes('<![CDATA[')) {
      return text.replace(/(?<=<!\[CDATA\[).*?(?=\]\]>|$)/gs, (inner) => this.xml(inner.replaceAll('<![CDATA[', '')));
    }
    if (!text.includes('&lt;')) return text;
    const inner = text.replace(/&(lt|gt|quot|amp);/g, (_, name: string) => ESCAPED[name] as string);
    const masked = text.includes('<') ? inner : this.xml(inner);
    return masked === inner
      ? text
      : masked.replace(/[&<>]/g, (sign) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt' }[sign]};`);
  }

  /** For a page or a message that may echo a request: its XML, escaped or not, its headers and its query. */
  text(text: string): string {
    return this.xml(text.replaceAll('&lt;', '<').replaceAll('&gt;', '>'))
      .replace(USER_INFO, `${MASK}@`)
      .replace(COOKIE_LINE, `$1${MASK}`)
      .replace(DIGEST_RESPONSE, `$1${MASK}`)
      .replace(SCHEME_CREDENTIALS, `$1 ${MASK}`)
      .replace(ASSIGNMENT, (all, name, sign) => (this.isSecret(name) ? name + sign + MASK : all));
  }

  isSecret(name: string): boolean {
    return SECRET_NAME.test(name) || this.#others.has(name.toLowerCase());
  }
}

/** 1 for a start tag, -1 for an end tag, and 0 for an empty element. */
function depthChange(slash: string | undefined, rest: string): number {
  if (slash) return -1;
  return rest.endsWith('/') ? 0 : 1;
}
