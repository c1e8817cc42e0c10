// Serves each way of reading a request under its own path, and tells its parent the port.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { toNodeListener, x509, x509Encryption } from 'xmlbind/node';
import { addressing, attachments, security } from 'xmlbind/soap';
import { createDeskHandler } from './desk/index.js';
import { createDeskHandler as createKeepingHandler } from './kept/index.js';
import { createLibraryServiceHandler } from './library/index.js';

const keys = JSON.parse(readFileSync('keys.json', 'utf8'));
const echo = () => ({ item: [] });
const desk = (options) => createDeskHandler({ echo }, options);
const warnings = [];
const handlers = {
  plain: desk(),
  lenient: desk({ mode: 'lenient', onWarning: (warning) => warnings.push(warning) }),
  addressed: desk({ interceptors: [addressing()] }),
  mime: desk({ interceptors: [attachments()] }),
  signed: desk({ interceptors: [security({ signatures: x509({ trust: keys.certificate }) })] }),
  encrypted: desk({ interceptors: [security({ encryption: x509Encryption({ ...keys, recipient: false }) })] }),
  kept: createKeepingHandler({ echo }),
  encoded: createLibraryServiceHandler({ transpose: () => [] }),
};

const server = createServer(async (request, response) => {
  await toNodeListener(handlers[request.url.slice(1)])(request, response);
  warnings.length = 0;
});
await once(server.listen(0, '127.0.0.1'), 'listening');
process.on('disconnect', () => process.exit());
process.send(server.address().port);
