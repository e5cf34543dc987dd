import {
  buildClientSchema,
  buildSchema,
  DangerousChangeType,
  findBreakingChanges,
  findDangerousChanges,
  getIntrospectionQuery,
} from 'graphql';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { models } from '../fixtures/release1/models.js';
import { assemble } from '../server/assemble.js';
import { addGraphiql } from '../server/graphiql/addGraphiql.js';
import { nodePlatform } from '../server/node/nodePlatform.js';
import { startServer } from '../support/startServer.js';

const released = (name: string) =>
  readFileSync(new URL(`../fixtures/release1/${name}`, import.meta.url), 'utf8');

test('the GraphQL schema has only gained since release 1', async () => {
  const app = await startServer({ models });
  onTestFinished(app.close);
  const before = buildSchema(released('schema.graphql'));
  const now = buildClientSchema(await app.visitor.data(getIntrospectionQuery()));
  const newDefaults = findDangerousChanges(before, now).filter(
    ({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE,
  );
  expect([...findBreakingChanges(before, now), ...newDefaults]).toEqual([]);
});

test('every route of release 1 is still there', async () => {
  const { api, core } = await assemble({ models, database: ':memory:' }, nodePlatform);
  onTestFinished(() => core.close());
  addGraphiql(api, core);
  expect(api.routes.map(({ method, path }) => `${method} ${path}`)).toEqual(
    expect.arrayContaining(released('routes.txt').trim().split('\n')),
  );
});
