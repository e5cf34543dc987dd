import { expect, test } from 'vitest';
import { findBreaks } from '../package/findBreaks.js';

const RELEASED = `// sample
open
Store

// sample/server
Options

// Declarations

function open(path: string, options?: Options): Store;

interface Options { mode: Mode; size?: number; limits?: Partial<Limits>; onError?: (error: Error) => void; }

interface Limits { rows: number; }

type Mode = 'read' | 'write';

class Store { readonly names: readonly string[]; close(): Promise<void>; find(query: { text: string; } & { page?: number; }): void; }
`;

const breaksAfter = (from: string, to: string) => {
  expect(RELEASED).toContain(from);
  return findBreaks(RELEASED, RELEASED.replaceAll(from, to));
};

test.each([
  ['an export', 'open\n', 'open\nclose\n'],
  ['an optional member', 'size?: number;', 'size?: number; name?: string;'],
  ['an optional parameter', 'options?: Options', 'options?: Options, signal?: AbortSignal'],
  ['an alternative', "'write'", "'write' | 'append'"],
  ['a member of options that are all optional', 'rows: number;', 'rows: number; bytes: number;'],
  ['another split of an intersection', '; } & { page', '; page?: number; } & { size'],
  ['a method of a class', 'close()', 'flush(): void; close()'],
  ["a parameter's new name", 'path:', 'location:'],
  ['a new name for a type that is not exported', 'Mode', 'Access'],
])('an API may gain %s', (_, from, to) => {
  expect(breaksAfter(from, to)).toEqual([]);
});

test.each([
  ['open\nStore', 'open', 'sample no longer exports Store'],
  ['sample/server', 'sample/node', 'sample/server no longer exports Options'],
  ['size?: number;', '', 'Options: lost size?: number;'],
  ['size?: number', 'size?: string', 'Options: number became string'],
  ['size?: number', 'size: number', 'Options: size?: number; became size: number;'],
  ['size?: number;', 'size?: number; name: string;', 'Options: now needs name: string;'],
  ['options?: Options', 'options: Options', 'open: options?: Options became options: Options'],
  ['page?: number;', '', 'Store: lost page?: number;'],
  ['close()', 'close(force: boolean)', 'Store: now needs force: boolean'],
  ["'read' | ", '', "Mode: 'read' | 'write' became 'write'"],
  ['Promise<void>', 'Promise<number>', 'Store: void became number'],
  ['(error: Error)', '(error: string)', 'Options: Error became string'],
  ['readonly string[]', 'keyof string[]', 'Store: readonly string[] became keyof string[]'],
])('changing %j to %j is a break', (from, to, found) => {
  expect(breaksAfter(from, to)).toEqual([found]);
});
