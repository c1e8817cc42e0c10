import { format } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { connect, item } from './shop.js';

async function printed(error: unknown): Promise<unknown[]> {
  const print = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => print.mockRestore());
  const add = () => {
    throw error;
  };
  await expect(connect({ add }).call('add', [item])).rejects.toThrow('internal error');
  expect(print).toHaveBeenCalledOnce();
  return print.mock.calls[0] as unknown[];
}

it.each([
  ['a message', new Error('no \x1b[2J\x9b\u202e\rpen')],
  ['a cause', new Error('failed', { cause: new Error('no \x1b[2Jpen') })],
  ['a thrown string', 'no \x1b[2Jpen'],
])('a service prints no control character of %s', async (_, error) => {
  const text = format(...(await printed(error)));
  expect(text).toMatch(/no ␛\[2J.*pen/);
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
});

it('a service prints a harmless error as it is', async () => {
  const error = new Error('no pen');
  expect(await printed(error)).toEqual(['xmlbind: add failed:', error]);
});
