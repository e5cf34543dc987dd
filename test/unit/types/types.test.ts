import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { Registry } from '../../../src/model/Registry.js';
import { checkAcls } from '../../../src/security/checkAcls.js';
import { compile } from '../../support/compile.js';
import { models } from './fixture/ProjectEntity.js';

const fixture = (name: string) => fileURLToPath(new URL(`fixture/${name}.ts`, import.meta.url));

describe.each([false, true])('with experimentalDecorators %s', (experimentalDecorators) => {
  test('the sample models compile', () => {
    expect(
      compile([fixture('ProjectEntity'), fixture('fieldRules')], { experimentalDecorators }).errors(),
    ).toEqual([]);
  });
});

test('the sample model passes the checks at start-up', () => {
  expect(() => checkAcls(new Registry(models))).not.toThrow();
});

// A line that is marked as an error and compiles is itself an error.
test.each(['conditions', 'acls', 'queries', 'props', 'messages', 'hooks', 'actions', 'releasedUses'])(
  'the compiler accepts right %s and refuses wrong ones',
  (name) => {
    expect(compile([fixture(name)]).errors()).toEqual([]);
  },
);
