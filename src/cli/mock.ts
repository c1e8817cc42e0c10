import { type Command, InvalidArgumentError } from 'commander';
import type { MockRequest } from '../compiler/commands/mock/route.js';
import { contractsOf, forEachContract, withWsdl } from './contracts.js';
import { addSettings, type SettingFlags } from './flags.js';
import type { CommandContext } from './terminal.js';

interface MockFlags extends SettingFlags {
  readonly listen?: number;
  readonly seed?: number;
  readonly json?: boolean;
}

const EXAMPLES = `
Example:
  xmlbind mock --wsdl service.wsdl --listen 8080`;

export function addMock(program: Command, context: CommandContext): void {
  addSettings(program.command('mock'), {
    without: [
      'classes',
      'binding',
      'converters',
      'bindingName',
      'bindingOnly',
      'tsconfig',
      'out',
      'databinding',
      'dates',
      'wildcards',
      'integers',
      'binary',
      'unwrap',
      'prune',
      'package',
      'role',
    ],
  })
    .summary('serve valid sample replies on loopback')
    .description('Serve a WSDL on loopback until stopped: validate each request, and answer with a valid sample.')
    .option('--listen <port>', 'the TCP port (default: any that is free)', wholeNumber)
    .option('--seed <number>', 'vary the replies', wholeNumber)
    .option('--json', 'print the address and each request as a line of JSON')
    .addHelpText('after', EXAMPLES)
    .action(async ({ listen, seed, json, ...flags }: MockFlags) => {
      const { mock } = await import('../compiler/commands/mock.js');
      const { reportAside } = await import('./report.js');
      // No port of a WSDL can have a number as its name.
      const { port, ...withoutPort } = flags;
      const tcpPort = /^\d+$/.test(port ?? '') ? Number(port) : undefined;
      const firstPort = listen ?? tcpPort;
      const contracts = withWsdl(await contractsOf(tcpPort === undefined ? flags : withoutPort, context));
      await forEachContract(contracts, { json: json === true }, context, async (settings, own) => {
        const { contract } = settings;
        const print = (data: object, text: string): void =>
          own.stdout.write(`${json ? JSON.stringify({ contract, ...data }) : text}\n`);
        const lead = contracts.length > 1 ? `${contract}: ` : '';
        const onRequest = (request: MockRequest): void => print(request, lead + describeRequest(request));
        const ownPort = firstPort && firstPort + contracts.indexOf(settings);
        const result = await mock(settings, { listen: ownPort, seed, onRequest });
        reportAside(result, { json: json === true }, own);
        const { url, services } = result;
        if (url === undefined) return;
        const each = services.length > 1 ? services.map(({ stub, url }) => `\n  ${stub} alone: ${url}`) : [];
        print({ url, services }, `${lead}listening on ${url} (the contract is at ?wsdl)${each.join('')}`);
      });
    });
}

function describeRequest({ status, operation = 'unknown request', fault }: MockRequest): string {
  return `${status} ${operation}${fault === undefined ? '' : `: ${fault}`}`;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}
