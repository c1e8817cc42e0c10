import { expect, it } from 'vitest';
import { wsdl2javaSettings } from '../../src/compiler/index.js';
import { runCli } from '../support/cli.js';
import { SHOP } from '../support/contracts.js';
import { TestProject } from '../support/project.js';

const project = new TestProject(SHOP);

it("puts the module in the package's folder", async () => {
  const outcome = await runCli(project, ...'wsdl2ts -uri shop.wsdl -p a.b.c -d adb -s'.split(' '));
  expect(outcome).toEqual({ status: 0, stdout: 'wrote src/a/b/c/index.ts\n', stderr: '' });
  expect(project.read('src/a/b/c/index.ts')).toContain('export class ShopServiceStub');
});

it('translates each flag', () => {
  expect(
    wsdl2javaSettings('-a -uri a.wsdl --output o -d jibx -Ebindingfile b.xml -uw -ss -sn S -pn P'.split(' ')),
  ).toEqual({
    wsdl: 'a.wsdl',
    out: 'o/src/generated',
    databinding: 'jibx',
    binding: ['b.xml'],
    unwrap: true,
    role: 'service',
    service: 'S',
    port: 'P',
  });
});

it.each([
  ['-uri shop.wsdl -t', 'wsdl2ts does not support -t'],
  ['-uri shop.wsdl -ssi', 'wsdl2ts does not support -ssi'],
  ['-http-proxy-host h -uri shop.wsdl', 'wsdl2ts does not support -http-proxy-host'],
  ['-uri shop.wsdl -EbindingFile b.xml', 'did you mean -Ebindingfile?'],
  ['-uri shop.wsdl -d jaxme', 'wsdl2ts does not support -d jaxme'],
  ['-uri shop.wsdl -p ../up', '"../up" is not a valid package name'],
  ['-uri -s', '-uri needs a value'],
  ['-s', '-uri is missing'],
])('refuses %s', async (args, reason) => {
  const { status, stderr } = await runCli(project, 'wsdl2ts', ...args.split(' '));
  expect(status).toBe(2);
  expect(stderr).toContain(reason);
});
