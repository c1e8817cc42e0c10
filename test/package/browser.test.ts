import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { requires } from '../support/requirements.js';
import { FORMS, SHOPPED, serveShop, shopTrial } from './shop.js';
import { fixture, type Trial, tool } from './trial.js';

const MOST_GZIPPED_BYTES = 65_000;
const POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'";

/** The modules of what the shop's client does not use. */
const UNUSED = [
  // Any reply may have a wsu:Id, and so the client knows that name.
  /soap\/(security\/(?!namespaces)|(attachments|addressing|encoding|stream|service)\/)/,
  /codec\/(stream|document|json)\/|decorators\/plan\/|identity-constraints/,
  /codec\/(roots|standard-binding|model\/access|read\/ambiguous-matcher|write\/(ranking|mixed|nodes|group-item)|values\/(union|text|list)-codec)/,
  /xml\/(doctype|entities)|values\/(optional\/|forms\/number-spellings|lexical\/(calendar|duration))/,
  /read\/(inline|text-content|field-checks|pruned)/,
  /xspattern|reflect-metadata|soap\/http\/dispatch/,
];

const CHROMIUM =
  process.env.XMLBIND_CHROMIUM ??
  process.env.PATH?.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);

const scripts = new Map<string, string>();

const origin = await serveShop(({ url = '' }, response) => {
  const script = scripts.get(url);
  response.writeHead(200, {
    'content-type': script ? 'text/javascript' : 'text/html',
    'content-security-policy': POLICY,
  });
  response.end(script ?? `<!doctype html><script type="module" src="${url}.js"></script>`);
});

async function bundle(trial: Trial, entry: string): Promise<{ script: string; modules: string[] }> {
  const flags = ['--bundle', '--minify', '--format=esm', '--target=es2022', '--outfile=out.js', '--metafile=out.json'];
  await trial.run(tool('.bin/esbuild'), entry, ...flags);
  const inputs: Record<string, { bytesInOutput: number }> = JSON.parse(trial.read('out.json')).outputs['out.js'].inputs;
  return { script: trial.read('out.js'), modules: Object.keys(inputs).filter((path) => inputs[path]?.bytesInOutput) };
}

/** The text that a script leaves in its page, and what the policy refused it. */
async function visit(script: string): Promise<{ text: string; violations: string[] }> {
  const path = `/page${scripts.size}`;
  scripts.set(`${path}.js`, script);
  const { chromium } = createRequire(import.meta.url)(tool('playwright-core'));
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-quic'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addInitScript(`window.violations = [];
    addEventListener('securitypolicyviolation', (event) => violations.push(event.blockedURI));`);
  await page.goto(origin + path);
  const text = await page.locator('body:not(:empty)').textContent();
  return { text, violations: await page.evaluate('violations') };
}

const hasChromium = requires('chromium', CHROMIUM !== undefined);

describe.each(FORMS)("the shop's client with the form %s", async (form) => {
  const trial = await shopTrial(form, origin);
  trial.write({ 'src/page.ts': fixture('page.ts') });
  const { script, modules } = await bundle(trial, 'src/page.ts');

  it('bundles to 65 kB gzipped', () => {
    const { length } = gzipSync(script, { level: 9 });
    console.log(`${form}: ${Buffer.byteLength(script)} bytes, ${length} gzipped`);
    expect(length).toBeLessThanOrEqual(MOST_GZIPPED_BYTES);
  });

  it('leaves out what it does not use', () => {
    expect(modules).toContainEqual(expect.stringContaining('soap/client/client.js'));
    expect(modules.filter((path) => UNUSED.some((unused) => unused.test(path)))).toEqual([]);
  });

  it.runIf(hasChromium)('calls the service from Chromium, with no unsafe-eval', async () => {
    expect(await visit(script)).toEqual({ text: SHOPPED, violations: [] });
  });
});

it.runIf(hasChromium)('loads all of xmlbind and xmlbind/soap under a policy that does refuse eval', async () => {
  const trial = await shopTrial('standard', origin);
  trial.write({
    'src/page.ts': `import * as core from 'xmlbind';
      import * as soap from 'xmlbind/soap';
      import { Product } from './catalog.js';
      Object.assign(window, core, soap);
      let refusal;
      try { new Function(''); } catch (error) { refusal = error.name; }
      setTimeout(() => { document.body.textContent = refusal + ' ' + core.marshal(new Product()); }, 100);`,
  });
  const { text, violations } = await visit((await bundle(trial, 'src/page.ts')).script);
  expect(text).toMatch(/^EvalError <AddItemRequest>/);
  expect(violations).toEqual(['eval']);
});

it('bundles the code for JSON with toJson, and not with marshal', async () => {
  const trial = await shopTrial('standard', origin);
  const hasJson = async (names: string): Promise<boolean> => {
    trial.write({ 'src/page.ts': `export { ${names} } from 'xmlbind';` });
    const { script, modules } = await bundle(trial, 'src/page.ts');
    console.log(`${names}: ${gzipSync(script, { level: 9 }).length} bytes gzipped`);
    return modules.some((path) => path.includes('codec/json/'));
  };
  expect(await hasJson('marshal, unmarshal')).toBe(false);
  expect(await hasJson('marshal, unmarshal, toJson, fromJson')).toBe(true);
});

it('bundles the code for a DOCTYPE with XmlNode', async () => {
  const trial = await shopTrial('standard', origin);
  trial.write({
    'src/page.ts': `import { XmlNode } from 'xmlbind';
      console.log(XmlNode.parse('<!DOCTYPE a [<!ENTITY b "tea">]><a>&b;</a>').text);`,
  });
  await bundle(trial, 'src/page.ts');
  expect(await trial.node('out.js')).toContain('tea');
});
