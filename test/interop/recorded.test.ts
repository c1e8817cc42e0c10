import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { BindingIssue } from '../../src/index.js';
import { SoapFault } from '../../src/soap/index.js';
import { VENDORS, type Vendor, vendorPath, vendorSettings } from '../conformance/vendors.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';

/** Has a generated stub get a vendor's recorded reply, with no network. */
async function replay(name: string, file: string, method: string, ...parameters: unknown[]) {
  const vendor = VENDORS.find((candidate) => candidate.name === name) as Vendor;
  const { compilation, exports } = await build(new TestProject(), { ...vendorSettings(vendor), operation: [method] });
  const warnings: string[] = [];
  const stub = new exports[compilation.stubs[0]?.className ?? '']({
    endpoint: 'http://127.0.0.1/',
    transport: async () => new Response(readFileSync(vendorPath(vendor, `messages/${file}`))),
    onWarning: ({ code }: BindingIssue) => warnings.push(code),
  });
  const outcome: Untyped = await stub[method](...parameters).catch((error: unknown) => error);
  return { outcome, warnings, exports };
}

describe.runIf(hasCorpus())('recorded replies', () => {
  it("JIRA's issue is read from its multiRefs, with one warning for the wrapper's namespace", async () => {
    const { outcome, warnings, exports } = await replay(
      'jira',
      'update_issue_response.xml',
      'updateIssue',
      't',
      'K-1',
      [],
    );
    expect(outcome).toBeInstanceOf(exports.RemoteIssue);
    expect(outcome).toMatchObject({ key: 'MITP-5', votes: 0n, resolution: null, components: [] });
    expect(outcome.customFieldValues[1].values).toEqual(['Ready for QA']);
    expect(warnings).toEqual(['wrong-namespace']);
  });

  it("JIRA's fault is known by its type", async () => {
    const { outcome, exports } = await replay('jira', 'login_error_response.xml', 'login', 'user', 'wrong');
    expect(SoapFault.is(outcome, exports.RemoteAuthenticationException)).toBe(true);
    expect(outcome).toMatchObject({ code: 'Server.userException', otherDetails: [{ localName: 'hostname' }] });
  });

  it("Apache SOAP's array is a plain one", async () => {
    const { outcome } = await replay('met-norway-eklima', 'getValidLanguagesResponse.xml', 'getValidLanguages');
    expect(outcome).toEqual(['no', 'en', 'ny']);
  });

  it("Zuora's fault has its own code and a typed detail", async () => {
    const { outcome } = await replay('zuora', 'invalid_login.xml', 'login', { username: 'user', password: 'wrong' });
    expect(outcome).toMatchObject({
      code: 'INVALID_VALUE',
      faultName: 'LoginFault',
      detail: { faultCode: 'INVALID_VALUE' },
    });
  });
});
