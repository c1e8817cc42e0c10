const NAMES = ['Zoë Müller', 'José Ñúñez', 'Łukasz Żak', '山田 太郎', 'Søren Østergård'];
const TITLES = ['Nuts & bolts, mixed', 'Washer <M8>', 'Hex key set', 'Cable tie, 200 mm', 'Wall plug'];

/** Each has a dateTime, a customer with non-ASCII text and one to five lines. Every third has a note. */
export function makeOrders(count) {
  const order = Array.from({ length: count }, (_, id) => ({
    id,
    placed: new Date(Date.UTC(2026, 0, 1) + id * 61_001).toISOString(),
    paid: id % 2 === 0,
    customer: { name: NAMES[id % 5], street: `Hauptstraße ${id % 200}`, city: 'Köln', zip: `${50000 + (id % 999)}` },
    line: Array.from({ length: 1 + (id % 5) }, (_, index) => ({
      sku: `SKU-${id}-${index}`,
      title: TITLES[(id + index) % 5],
      quantity: 1 + ((id + index) % 9),
      price: (199 + ((id * 7 + index) % 5000)) / 100,
    })),
    ...(id % 3 === 0 && { note: 'Leave it with the neighbour if nobody is in.' }),
  }));
  return { order };
}

export function ordersEnvelope({ order }) {
  const content = (value) =>
    typeof value === 'object'
      ? Object.entries(value)
          .flatMap(([name, held]) => [held].flat().map((item) => `<${name}>${content(item)}</${name}>`))
          .join('')
      : String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return envelope(`<Orders xmlns="urn:example:orders">${content({ order })}</Orders>`);
}

/** The same message as many servers send it. */
export function formattedEnvelope(orders) {
  let depth = 0;
  return ordersEnvelope(orders)
    .replace(/<(\/?)(?=\w+[ >])/g, '<$1ord:')
    .replace('xmlns=', 'xmlns:ord=')
    .replace(/<[^/?][^>]*>(?:[^<]+<\/[^>]+>)?|<\/[^>]+>/g, (markup) => {
      if (markup.startsWith('</')) depth--;
      const line = `\r\n${'  '.repeat(depth)}${markup}`;
      if (!markup.includes('</')) depth++;
      return line;
    });
}

export function envelope(body) {
  return `<?xml version="1.0" encoding="UTF-8"?><s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;
}
