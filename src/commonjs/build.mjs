/*
 * Makes dist/commonjs from the ES modules that tsc has written.
 *
 * A process must have one copy of the run time, or decorators and `instanceof` would not carry from `require` to
 * `import`. So `exports` in package.json gives both the ES modules wherever `require` can load those, and this build
 * elsewhere. The files are few and large because Jest loads them again for each test file.
 */
import { rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('../..', import.meta.url));
const dir = join(root, 'dist/commonjs');

rmSync(dir, { recursive: true, force: true });
const { output } = await build({
  cwd: root,
  input: {
    index: 'dist/index.js',
    soap: 'dist/soap/index.js',
    node: 'dist/node/index.js',
    compiler: 'dist/compiler/index.js',
  },
  platform: 'node',
  checks: { ineffectiveDynamicImport: false },
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !['#default-transport', '#native'].includes(id),
  output: {
    dir,
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name]-[hash].cjs',
    esModule: true,
    strict: true,
    keepNames: true,
    comments: false,
    // Jest has `import()` only behind a flag.
    dynamicImportInCjs: false,
  },
});

// An `import` in such a process goes through `require`.
for (const { name, exports } of output.filter(({ isEntry }) => isEntry)) {
  const specifier = name === 'index' ? 'xmlbind' : `xmlbind/${name}`;
  // By the package's name, since a tool such as Vitest may come here in a Node whose `require` picks the ES modules.
  writeFileSync(join(dir, `${name}.bridge.cjs`), `exports.entry = require('${specifier}');\n`);
  writeFileSync(
    join(dir, `${name}.mjs`),
    `import bridge from './${name}.bridge.cjs';\n\nexport const { ${exports.join(', ')} } = bridge.entry;\n`,
  );
}
