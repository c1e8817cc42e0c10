import { basename, isAbsolute, relative, resolve, sep } from 'node:path';
import type { Settings } from '../settings.js';

/** The WSDL and the schemas, named so that generated code is the same on every machine and holds no credentials. */
export function contractNames({ wsdl, schema = [] }: Settings, cwd: string): string[] {
  const nameOf = (location: string): string => portableName(location, cwd).replace(/[\p{C}\u2028\u2029]/gu, ' ');
  // A shell orders the matches of a glob by its locale.
  const schemas = [...new Set(schema.map(nameOf))].sort();
  return wsdl === undefined ? schemas : [nameOf(wsdl), ...schemas];
}

function portableName(location: string, cwd: string): string {
  if (!/^(https?|file):/i.test(location)) return portablePath(resolve(cwd, location), cwd);
  if (!URL.canParse(location)) return 'an invalid URL';
  const url = new URL(location);
  if (url.protocol === 'file:') return basename(url.pathname);
  // Any parameter may be a key or a session id, so only a bare one such as `?wsdl` stays.
  const request = url.search.split(/[?&]/).find((parameter) => /^(single)?wsdl$/i.test(parameter));
  return url.origin + url.pathname.replace(/;[^/]*/g, '') + (request ? `?${request}` : '');
}

/** A file outside the working folder may be anywhere on another machine, so only its name is given. */
function portablePath(path: string, cwd: string): string {
  const inside = relative(cwd, path);
  const steps = inside.split(sep);
  return steps[0] === '..' || isAbsolute(inside) ? basename(path) : steps.join('/') || '.';
}
