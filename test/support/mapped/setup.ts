// Puts every entity of a test file on a table that someone else has made. The test and its models stay as they are.
import { relative } from 'node:path';
import { afterAll, beforeEach, expect, vi } from 'vitest';
import { TESTS_LEFT_OUT } from './leftOut.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** Given in the `mapped` projects only. */
    isMapped?: boolean;
  }
}

vi.mock(import('../../../src/model/declarations.js'), async (importOriginal) => {
  const original = await importOriginal();
  const { columnName, mappingOf } = await import('./names.js');
  const { entityDeclarations } = original;
  const mapped = new WeakMap<object, string>();
  const set = entityDeclarations.set.bind(entityDeclarations);
  entityDeclarations.set = (model, declared) => {
    if (declared.table) return set(model, declared);
    mapped.set(model, declared.name);
    return set(model, { ...declared, ...mappingOf(declared.name) });
  };
  return {
    ...original,
    declarationsOf(model) {
      const declarations = original.declarationsOf(model);
      const entity = mapped.get(model);
      for (const [name, declaration] of entity ? declarations : []) {
        if (['id', 'created', 'modified', 'owner'].includes(name)) continue;
        const { attribute, relation } = declaration;
        const column = columnName(entity!, name);
        if (relation?.kind === 'belongsTo') declaration.relation = { ...relation, column };
        else if (attribute && !relation && attribute.formula === undefined)
          declaration.attribute = { ...attribute, column };
      }
      return declarations;
    },
  };
});

vi.mock(import('../../server/createServer.js'), async (importOriginal) => {
  const { createServer } = await importOriginal();
  return {
    createServer: async (options) =>
      (await import('./onMappedTables.js')).onMappedTables(createServer, options),
  };
});

const leftOut = TESTS_LEFT_OUT[relative(process.cwd(), expect.getState().testPath!)] ?? {};

beforeEach(({ task, skip }) => {
  const start = Object.keys(leftOut).find((name) => task.fullTestName.startsWith(name));
  if (start) skip(leftOut[start]);
});

afterAll(async () => {
  const { started } = await import('./onMappedTables.js');
  if (started.count === 0) throw new Error('No server ran on mapped tables. List this file in leftOut.ts.');
});
