import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, inject, test } from 'vitest';
import { NewApp } from './NewApp.js';

const { repository } = inject('packed');
const builtFiles = (folder: string) => new Set(readdirSync(join(folder, 'dist'), { recursive: true }));

test('an install from a git URL builds the same package', async () => {
  const app = new NewApp();
  await app.install(`git+${pathToFileURL(repository).href}`);
  expect(builtFiles(join(app.folder, 'node_modules/entity-admin'))).toEqual(builtFiles(repository));
  const exported = "console.log(typeof (await import('entity-admin')).EntityAdmin)";
  expect(await app.evaluate(exported)).not.toBe('undefined');
});
