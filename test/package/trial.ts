import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inject } from 'vitest';
import { succeed } from '../support/process.js';
import { REPOSITORY } from '../support/project.js';

export const installation = inject('installation');

/** A file of one of the packages that tools/package.json lists. */
export const tool = (path: string): string => join(REPOSITORY, 'test/package/tools/node_modules', path);

export const tsc = (version: string): string => tool(`typescript-${version}/bin/tsc`);

export const OLDEST_NODE = tool('node-oldest/bin/node');
/** The first Node that `engines` admits and whose `require` cannot load ES modules. */
export const NODE_21 = tool('node-21/bin/node');
export const CURRENT_NODE = tool('node-current/bin/node');

export const fixture = (name: string): string => readFileSync(join(REPOSITORY, 'test/package/fixtures', name), 'utf8');

/** A user's project, which finds xmlbind where npm has installed it. It is removed with the installation. */
export class Trial {
  readonly dir: string;
  readonly #installed: string;

  /** @param files Texts, or objects that are written as JSON. */
  constructor(files: Readonly<Record<string, string | object>>, installed = installation.installed) {
    this.#installed = installed;
    this.dir = mkdtempSync(join(installed, 'trial-'));
    this.write(files);
  }

  write(files: Readonly<Record<string, string | object>>): void {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.dir, name)), { recursive: true });
      writeFileSync(join(this.dir, name), typeof content === 'string' ? content : JSON.stringify(content));
    }
  }

  read(name: string): string {
    return readFileSync(join(this.dir, name), 'utf8');
  }

  copy(): Trial {
    const copy = new Trial({}, this.#installed);
    cpSync(this.dir, copy.dir, { recursive: true });
    return copy;
  }

  /** Gives what a program prints, and throws if it fails. */
  run(command: string, ...args: string[]): Promise<string> {
    return succeed(command, args, { cwd: this.dir });
  }

  node(...args: string[]): Promise<string> {
    return this.run(process.execPath, ...args);
  }

  xmlbind(...args: string[]): Promise<string> {
    return this.run(join(this.#installed, 'node_modules/.bin/xmlbind'), ...args);
  }
}
