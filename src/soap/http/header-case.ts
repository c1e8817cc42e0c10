/** The headers that xmlbind sends by itself. */
const USUAL = new Map(
  [
    'Accept',
    'Accept-Encoding',
    'Authorization',
    'Content-Encoding',
    'Content-Type',
    'Cookie',
    'MIME-Version',
    'SOAPAction',
    'User-Agent',
  ].map((name) => [name.toLowerCase(), name]),
);

/** Case should not matter in a header's name, but handwritten servers look for `SOAPAction`. */
export function withHeaderCase(
  headers: Readonly<Record<string, string>>,
  chosen: readonly string[] = [],
): typeof headers {
  const result: Record<string, string> = {};
  for (const name in headers) {
    const spelling = chosen.findLast((one) => one.toLowerCase() === name) ?? USUAL.get(name) ?? name;
    result[spelling] = headers[name] as string;
  }
  return result;
}
