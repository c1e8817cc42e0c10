import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { read } from '../docs/pages.js';
import { runSamples } from '../docs/samples.js';
import { TestProject } from '../support/project.js';
import { hasXmllint, schemaErrors } from '../support/xmllint.js';
import { hasXmlsec, signatureErrors } from '../support/xmlsec.js';
import { tool } from './trial.js';

it.runIf(hasXmlsec() && hasXmllint())('follows the recipes, and xmlsec1 verifies the XAdES signature', async () => {
  const project = new TestProject();
  mkdirSync(project.path('node_modules/@xmldom'));
  for (const name of ['xadesjs', '@xmldom/xmldom', 'xpath', 'node-schematron'])
    symlinkSync(tool(name), project.path(`node_modules/${name}`), 'junction');
  expect(await runSamples(read('docs/xades-and-schematron.md'), project)).toBe(3);

  const [signed, certificate] = [project.read('signed.xml'), project.read('signer.pem')];
  const errorsIn = (xml: string) => signatureErrors(xml, certificate, { SignedProperties: 'Id' });
  expect(await errorsIn(signed)).toBe('');
  expect(await errorsIn(signed.replace('urn:example:policy', 'urn:example:other'))).not.toBe('');
  expect(await schemaErrors(signed, project.path('invoice.xsd'))).toBe('');
});
