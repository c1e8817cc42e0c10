/** Says why a text is no URI reference. Spaces and non-ASCII characters are fine: the type escapes them itself. */
export function uriFault(text: string): string | undefined {
  if (/%(?![0-9A-Fa-f]{2})/.test(text)) return 'write a percent sign as %25';
  if (text.indexOf('#') !== text.lastIndexOf('#')) return 'it has more than one #';
  if (/^[^/?#:]*:/.test(text) && !/^[A-Za-z][A-Za-z0-9+.-]*:/.test(text))
    return 'the part before the colon is not a scheme';
  return undefined;
}
