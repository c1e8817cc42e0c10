#!/usr/bin/env node
import module from 'node:module';
import { isatty } from 'node:tty';
import { run } from './program.js';
import { COULD_NOT_RUN, type Stream } from './terminal.js';

// From Node 22 on, this saves compiling the TypeScript analyser at each run.
(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

function streamOf(stream: NodeJS.WriteStream): Stream {
  // A reader such as `head` may leave early. The command still ends with the status of its findings.
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    if (stream !== process.stderr) process.stderr.write(`xmlbind: the output cannot be written: ${error.message}\n`);
    process.exit(COULD_NOT_RUN);
  });
  const isTerminal = stream.isTTY === true && process.env.TERM !== 'dumb';
  return {
    color: isTerminal && !process.env.NO_COLOR,
    columns: isTerminal ? stream.columns || 80 : undefined,
    write: (text) => void stream.write(text),
  };
}

/** The terminal edits the line itself, so that Ctrl-C ends the process. The end of the input is an empty answer. */
async function ask(question: string): Promise<string> {
  if (process.stdin.readableEnded) return '';
  const { createInterface } = await import('node:readline');
  const lines = createInterface({ input: process.stdin, terminal: false });
  process.stderr.write(question);
  return new Promise<string>((resolve) => lines.once('line', resolve).once('close', () => resolve(''))).finally(() =>
    lines.close(),
  );
}

process.exitCode = await run(process.argv.slice(2), {
  cwd: process.cwd(),
  stdout: streamOf(process.stdout),
  stderr: streamOf(process.stderr),
  ask: isatty(0) && isatty(2) && !process.env.CI ? ask : undefined,
});
