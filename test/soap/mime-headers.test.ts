import { expect, it } from 'vitest';
import { mimeParameter, withoutComments } from '../../src/soap/attachments/mime-headers.js';
import { unpack } from '../../src/soap/attachments/unpack.js';

const LIMITS = { maxAttachments: 9, maxPartHeaderBytes: 999 };

function unpacked(type: string, ...lines: string[]) {
  const { message, attachments } = unpack({ headers: { 'content-type': type }, body: lines.join('\r\n') }, LIMITS);
  return { ...message, body: Buffer.from(message.body).toString(), ids: Array.from(attachments, ({ id }) => id) };
}

it.each([
  ['a \t\r\nb  ', 'a\r\nb'],
  ['a = \t\r\nb=\nc=', 'a bc'],
  ['a=20\r\n\r\n=3d=3D\n', 'a \r\n\r\n==\n'],
])('quoted-printable %j is %j', (encoded, text) => {
  const lines = ['--b', 'Content-Transfer-Encoding: Quoted-Printable (why not)', '', encoded, '--b--'];
  expect(unpacked('multipart/related; boundary=b', ...lines).body).toBe(text);
});

it.each(['a=4\r\n1', 'a= b', 'a==\r\nb'])('quoted-printable %j is refused', (encoded) => {
  const lines = ['--b', 'Content-Transfer-Encoding: quoted-printable', '', encoded, '--b--'];
  expect(() => unpacked('multipart/related; boundary=b', ...lines)).toThrow('not the quoted-printable');
});

it.each([
  ['(a (nested \\) one)) <id@x> (b)', '<id@x>'],
  ['<scan (1)@x>(c)', '<scan (1)@x>'],
  ['a; b="(c \\" (d)" (e; f=g)', 'a; b="(c \\" (d)"'],
  ['a; boundary=x(1)', 'a; boundary=x(1)'],
  ['a (open', 'a (open'],
])('without comments, %s is %s', (header, bare) => {
  expect(withoutComments(header)).toBe(bare);
});

it.each([
  ['a; n*1="c%41"; n*0=b', 'bc%41'],
  ["a; n=plain; n*=iso-8859-1'en'%E9t%E9", 'été'],
  ['a; N*0*=utf-8\'\'%C3; n*1*=%A9; n*2="!"', 'é!'],
  ['a (; n=no); n=yes', 'yes'],
  ['a; nn*=x', undefined],
])('the parameter n of %s is %s', (header, value) => {
  expect(mimeParameter(header, 'n')).toBe(value);
});

it('a message is taken apart by extended parameters and commented ids', () => {
  const type = "multipart/related; boundary*0=b; boundary*1=c; start*=us-ascii''%3Croot%40x%3E";
  const file = ['--bc', 'Content-ID: (the scan) <file@x>', '', 'data'];
  const root = [
    '--bc',
    'Content-ID: <root@x> (envelope)',
    "Content-Type: text/xml (soap); charset*=''utf-8",
    '',
    '<a/>',
  ];
  expect(unpacked(type, ...file, ...root, '--bc--')).toMatchObject({
    headers: { 'content-type': 'text/xml; charset="utf-8"' },
    body: '<a/>',
    ids: ['file@x'],
  });
});
