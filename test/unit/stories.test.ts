import * as library from 'entity-admin';
import * as richText from 'entity-admin/richtext';
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';

/** A memo, or a function with a capital that is no class and no decorator. */
const isComponent = ([name, value]) =>
  value?.$$typeof !== undefined ||
  (typeof value === 'function' && /^[A-Z][a-z]/.test(name) && !/^class\b/.test(String(value)));

test('every exported component has a file of stories, and no other has one', () => {
  const files = readdirSync('stories', { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.stories.tsx'),
  );
  const components = Object.entries({ ...library, ...richText })
    .filter(isComponent)
    .map(([name]) => name);
  expect(files.map((file) => basename(file, '.stories.tsx')).toSorted()).toEqual(components.toSorted());
});
