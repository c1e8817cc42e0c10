import { expect, it } from 'vitest';
import { execute } from '../support/process.js';
import { REPOSITORY } from '../support/project.js';

it('goes from an object to a signed file and back', async () => {
  const { status, stdout, stderr } = await execute(process.execPath, ['examples/run.mjs', 'signed-invoice'], {
    cwd: REPOSITORY,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(
    /signed by CN=Pens Ltd: Invoice \{.*'Papelería Muñoz'.*Line \{ item: 'Fountain pen', amount: '120.50' \}/s,
  );
  expect(stdout).toContain('with another amount: FailedCheck');
});
