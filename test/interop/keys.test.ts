import { verify, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { subjectKeyIdentifier } from '../../src/node/security/certificates.js';
import { inXmlForm, loadIdentity } from '../../src/node/security/identity.js';
import { makeKeys } from '../node/security/keys.js';
import { succeed } from '../support/process.js';
import { TestProject } from '../support/project.js';
import { hasProgram } from '../support/requirements.js';

const DATA = Buffer.from('data');

describe.runIf(hasProgram('openssl', 'version') && hasProgram('keytool', '-help')).each(['rsa', 'ec'] as const)(
  'a PKCS#12 file with an %s key',
  (keyType) => {
    it.each([
      ['AES', 'secret', []],
      ['AES', 'contraseña€', []],
      ['AES', '', []],
      ['RC2 and 3DES', 'secret', ['-legacy']],
      ['RC2 and 3DES', 'contraseña€', ['-legacy']],
      ['no encryption', 'secret', ['-keypbe', 'NONE', '-certpbe', 'NONE']],
    ])('is read as OpenSSL writes it with %s and the passphrase "%s"', async (_, passphrase, flags) => {
      const [own, other] = [await makeKeys('own', { keyType }), await makeKeys('other', { keyType: 'ec' })];
      const project = new TestProject({ 'own.pem': own.key + own.certificate, 'chain.pem': other.certificate });
      const files = ['-in', 'own.pem', '-certfile', 'chain.pem', '-out', 'own.p12'];
      await succeed('openssl', ['pkcs12', '-export', ...files, '-passout', `pass:${passphrase}`, ...flags], {
        cwd: project.dir,
      });
      const key = readFileSync(project.path('own.p12'));
      const identity = loadIdentity({ key, passphrase });
      const { raw, publicKey } = new X509Certificate(own.certificate);
      expect(identity.certificate.raw).toEqual(raw);
      expect(verify('sha256', DATA, inXmlForm(publicKey), await identity.sign(DATA, 'sha256'))).toBe(true);
      expect(() => loadIdentity({ key, passphrase: 'wröng' })).toThrow('the passphrase is wrong');
      expect(() => loadIdentity({ key: key.subarray(0, 300), passphrase })).toThrow('the file is damaged');
    });

    it('is read as keytool writes it, and the certificate chooses among its keys', async () => {
      const project = new TestProject();
      const store = ['-keystore', project.path('all.p12'), '-storepass', 'secret'];
      for (const name of ['one', 'two'])
        await succeed('keytool', ['-genkeypair', ...store, '-alias', name, '-dname', `CN=${name}`, '-keyalg', keyType]);
      const certificate = await succeed('keytool', ['-exportcert', '-rfc', ...store, '-alias', 'two']);
      const options = { key: readFileSync(project.path('all.p12')), passphrase: 'secret' };
      expect(() => loadIdentity(options)).toThrow('several keys');
      const chosen = loadIdentity({ ...options, certificate }).certificate;
      expect(chosen.subject).toBe('CN=two');
      const shown = await succeed('openssl', ['x509', '-noout', '-ext', 'subjectKeyIdentifier'], {
        input: certificate,
      });
      expect(subjectKeyIdentifier(chosen).toString('hex')).toBe(shown.split('\n')[1]?.replace(/\W/g, '').toLowerCase());
    });
  },
);
