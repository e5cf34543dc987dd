import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { describeApi } from './describeApi.js';
import { findBreaks } from './findBreaks.js';
import { NewApp } from './NewApp.js';

const api = describeApi(inject('packed').repository);

test('the public API is the one in publicApi.txt, which `npm run api:update` rewrites', async () => {
  await expect(api.text).toMatchFileSnapshot('publicApi.txt');
});

test('the public API has only gained since release 1', () => {
  const released = readFileSync(new URL('../fixtures/release1/publicApi.txt', import.meta.url), 'utf8');
  // Its definition has changed so that its meaning stays, as test/unit/types/fixture/messages.ts shows.
  const breaks = findBreaks(released, api.text).filter((text) => !text.startsWith('Messages: Record<'));
  const accepted = [
    // These take or give more than they did, as test/unit/types/fixture/releasedUses.ts shows.
    'belongsTo: now needs Row',
    'Validators: Unique: () => FieldDecorator; became Unique: (options?: {',
    'InputValue: Input became NestedInput',
    'CrudService: Query<T> became Query<T> & {',
    'CrudService: Row became VersionedRow',
    // Only the server makes a service, so an app calls these methods and does not implement them.
    'CrudService: now needs run<',
    'CrudService: now needs nextNumber(',
  ];
  expect(breaks.filter((text) => !accepted.some((start) => text.startsWith(start)))).toEqual([]);
});

test('nothing in the public API is any', () => {
  expect(api.withAny).toEqual([]);
});

test('an any is found also in a type that an export only mentions', () => {
  const sample = new NewApp();
  mkdirSync(join(sample.folder, 'dist'));
  sample.write(
    'package.json',
    '{ "name": "sample", "type": "module", "exports": { ".": "./dist/index.js" } }',
  );
  sample.write('dist/index.d.ts', 'export declare const read: () => import("./types.js").Row;');
  sample.write('dist/types.d.ts', 'export type Row = any[]; export type Unused = any;');
  expect(describeApi(sample.folder).withAny).toEqual(['type Row = any[];']);
});
