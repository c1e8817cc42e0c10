import { readFile, writeFile } from 'node:fs/promises';
import { generate } from 'selfsigned';
import { SecurityError, signDocument, verifyDocument } from 'xmlbind/node';
import { binding } from './generated/index.js';
import { Invoice, Line } from './invoice.js';

// A real key comes from an authority, as `{ key: await readFile('our.p12'), passphrase }`.
const { private: key, cert: certificate } = await generate([{ name: 'commonName', value: 'Pens Ltd' }]);

const invoice = new Invoice();
invoice.number = '2025-0042';
invoice.buyer = 'Papelería Muñoz';
invoice.lines.push(new Line('Fountain pen', '120.50'));

const unsigned = binding.marshalBytes(invoice, { forSigning: true, indent: true });
await writeFile('dist/invoice.xml', await signDocument(unsigned, { key, certificate, binding }));
await writeFile('dist/signer.pem', certificate);

const file = await readFile('dist/invoice.xml');
const { xml, signer } = await verifyDocument(file, { trust: certificate, binding });
console.log(`signed by ${signer.subject}:`, binding.unmarshal(xml, Invoice, { mode: 'strict' }));

try {
  await verifyDocument(file.toString().replace('120.50', '12.05'), { trust: certificate });
} catch (error) {
  if (!(error instanceof SecurityError)) throw error;
  console.log(`with another amount: ${error.code}, ${error.message}`);
}
