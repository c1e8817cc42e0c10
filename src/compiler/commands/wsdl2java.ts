import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { closest } from '../../contract/suggest.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { CHOICES } from '../setting-kinds.js';
import type { Databinding, Settings } from '../settings.js';

const WITH_VALUE = ['-uri', '-o', '-p', '-d', '-Ebindingfile', '-sn', '-pn'];
const SWITCHES = ['-s', '-a', '-uw', '-ss'];

const LONG_NAMES = new Map([
  ['--output', '-o'],
  ['--package', '-p'],
  ['--databinding-method', '-d'],
  ['--service-name', '-sn'],
  ['--port-name', '-pn'],
  ['--sync', '-s'],
  ['--async', '-a'],
  ['--unwrap-params', '-uw'],
  ['--server-side', '-ss'],
]);

/** What to do without the flags that are most often found in WSDL2Java command lines. */
const INSTEAD = new Map([
  ['-g', 'leave it out: the module always has both the stub and the service interface'],
  ['-ssi', 'leave it out: the module always has the service interface'],
  ['-sd', 'leave it out: a service needs no descriptor'],
  ['-ap', 'leave it out: the stub has every port unless -pn picks one'],
  ['-or', 'leave it out: generated files are always replaced, and other files never are'],
  ['-u', 'use -d xmlbeans for a module per namespace'],
]);

/** Translates the command line of Axis2's WSDL2Java into settings for `generate`. */
export function wsdl2javaSettings(args: readonly string[]): Settings {
  const given = readFlags(args);
  const wsdl = given.get('-uri');
  if (wsdl === undefined)
    throw new CompilerError('-uri is missing', { help: 'name the WSDL, as in -uri service.wsdl' });
  const binding = given.get('-Ebindingfile');
  return {
    wsdl: wsdl.startsWith('file:') && URL.canParse(wsdl) ? fileURLToPath(wsdl) : wsdl,
    out: outputFolder(given.get('-o'), given.get('-p')),
    databinding: databindingOf(given.get('-d')),
    binding: binding === undefined ? undefined : [binding],
    service: given.get('-sn'),
    port: given.get('-pn'),
    unwrap: given.has('-uw') || undefined,
    role: given.has('-ss') ? 'service' : undefined,
  };
}

function readFlags(args: readonly string[]): Map<string, string> {
  const given = new Map<string, string>();
  const rest = [...args];
  for (let written = rest.shift(); written !== undefined; written = rest.shift()) {
    const flag = LONG_NAMES.get(written) ?? written;
    const takesValue = WITH_VALUE.includes(flag);
    if (!takesValue && !SWITCHES.includes(flag)) throw refusal(written);
    const value = takesValue ? rest.shift() : '';
    if (takesValue && (!value || value.startsWith('-'))) throw new CompilerError(`${written} needs a value`);
    if (takesValue && given.has(flag)) throw new CompilerError(`${written} is given twice`);
    given.set(flag, value ?? '');
  }
  return given;
}

function refusal(flag: string): CompilerError {
  if (!flag.startsWith('-'))
    return new CompilerError(`${flag} does not follow a flag that takes a value`, { help: 'the WSDL follows -uri' });
  const known = [...WITH_VALUE, ...SWITCHES];
  // The short flags are all near each other, and so are no evidence of a typo.
  const meant = flag.length > 4 ? closest(flag, known) : undefined;
  const help = INSTEAD.get(flag) ?? (meant ? `did you mean ${meant}?` : `it takes ${known.join(', ')}`);
  return new CompilerError(`wsdl2ts does not support ${flag}`, { help });
}

/** As WSDL2Java does, puts the package `a.b.c` in `src/a/b/c` of the output folder. */
function outputFolder(output: string | undefined, name: string | undefined): string | undefined {
  if (name === undefined) return output && join(output, 'src', 'generated');
  if (!/^[\p{L}\d_$-]+(\.[\p{L}\d_$-]+)*$/u.test(name)) {
    throw new CompilerError(`"${name}" is not a valid package name`, { help: 'write it as in -p com.example.shop' });
  }
  return join(output ?? '', 'src', ...name.split('.'));
}

function databindingOf(name: string | undefined): Databinding | undefined {
  const { databinding: choices = [] } = CHOICES;
  if (name === undefined || choices.includes(name)) return name as Databinding | undefined;
  throw new CompilerError(`wsdl2ts does not support -d ${name}`, { help: `use one of ${choices.join(', ')}` });
}
