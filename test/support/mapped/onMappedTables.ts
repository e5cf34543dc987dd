import type { createServer, Server } from 'entity-admin/server';
import { expect } from 'vitest';
import { describe, type EntityInfo } from '../../../src/model/EntityInfo.js';
import { createDatabase, type TestDatabase } from '../createDatabase.js';
import { tableNames } from '../readSchema.js';
import { isPostgresUrl, runScript } from '../runScript.js';
import { mappingOf } from './names.js';
import { ormSchema, sampleRowSql } from './ormSchema.js';

type Options = Parameters<typeof createServer>[0];

const OWN_TABLE = /^(entity_admin\.)?_/;

/** How many servers this test file has started on mapped tables. */
export const started = { count: 0 };

/** Makes the tables that a database lacks, and gives what is to be done once the server has started. */
async function makeTables(location: string, entities: EntityInfo[]): Promise<() => Promise<void>> {
  const isOnPostgres = isPostgresUrl(location);
  const present = await tableNames(location);
  const missing = entities.filter(
    ({ name, options: { table } }) => table === mappingOf(name).table && !present.includes(table),
  );
  const inOne = (statements: string[]) =>
    runScript(
      location,
      [isOnPostgres ? '' : 'pragma foreign_keys = off', 'begin', ...statements, 'commit'].join(';\n'),
    );
  await inOne([...ormSchema(missing, isOnPostgres), ...(isOnPostgres ? [] : missing.map(sampleRowSql))]);
  const before = await tableNames(location);
  return async () => {
    if (!isOnPostgres) await inOne(missing.map(({ options }) => `delete from ${options.table}`));
    const added = (await tableNames(location)).filter((name) => !before.includes(name));
    expect(
      added.filter((name) => !OWN_TABLE.test(name)),
      'tables that the server made',
    ).toEqual([]);
  };
}

/** `createServer`, after someone else has made a table for each entity. It fails if the server makes one too. */
export async function onMappedTables(create: typeof createServer, options: Options): Promise<Server> {
  const entities = options.models.map(describe);
  expect(entities.filter((entity) => !entity.options.table).map(({ name }) => name)).toEqual([]);

  const standIns: TestDatabase[] = [];
  const dropStandIns = () => Promise.all(standIns.map((standIn) => standIn.drop()));
  const afterStart: (() => Promise<void>)[] = [];

  async function prepare(given: string, name?: string): Promise<string> {
    // Nobody else can reach a database in memory, so one of the project's kind stands in for it.
    if (given === ':memory:') standIns.push(await createDatabase());
    const location = given === ':memory:' ? standIns.at(-1)!.url : given;
    afterStart.push(
      await makeTables(
        location,
        entities.filter((entity) => entity.options.database === name),
      ),
    );
    return location;
  }

  try {
    const database = await prepare(options.database);
    const databases = { ...options.databases };
    for (const [name, given] of Object.entries(databases)) databases[name] = await prepare(given, name);
    const server = await create({ ...options, database, databases });
    for (const finish of afterStart) await finish();
    started.count++;
    const { close } = server;
    return Object.assign(server, { close: () => close().finally(dropStandIns) });
  } catch (error) {
    await dropStandIns();
    throw error;
  }
}
