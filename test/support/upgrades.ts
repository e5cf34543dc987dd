import BetterSqlite from 'better-sqlite3';
import { attribute, entity, Model } from 'entity-admin/model';
import { createServer, type Server } from 'entity-admin/server';
import { expect, onTestFinished } from 'vitest';
import { createDatabase, isPostgres, runOnPostgres } from './createDatabase.js';

type Options = Omit<Parameters<typeof createServer>[0], 'database' | 'models'>;
type Decorator = (prototype: object, name: string) => void;
// oxlint-disable-next-line typescript/no-explicit-any -- the fields differ from one release of a model to the next
type LooseModel = any;

/** One release of the entity `name`, as the class `<name>Model`. A field without decorators is a string. */
export function modelOf(
  name: string,
  fields: Record<string, Decorator[]>,
  {
    base = Model as LooseModel,
    defaults = () => ({}),
    ...options
  }: Parameters<typeof entity>[2] & { base?: unknown; defaults?: () => object } = {},
): LooseModel {
  class Release extends base {
    constructor(values?: object) {
      super({ ...defaults(), ...values });
    }
  }
  Object.defineProperty(Release, 'name', { value: `${name}Model` });
  Object.assign(Release, { acls: [{ isVisitorAcl: true, read: true, create: true, update: true }] });
  for (const [field, decorators] of Object.entries(fields)) {
    for (const decorate of [attribute(), ...decorators]) decorate(Release.prototype, field);
  }
  entity(name, name, options)(Release as LooseModel);
  return Release;
}

const CATALOGUE = isPostgres
  ? `select concat_ws(' ', table_name, column_name, data_type, is_nullable) as line from information_schema.columns where table_schema = 'public'
     union all select indexdef from pg_indexes where schemaname = 'public'
     union all select conname || pg_get_constraintdef(oid) from pg_constraint where connamespace = 'public'::regnamespace order by 1`
  : 'select sql as line from sqlite_master where sql is not null order by 1';

const TABLES = isPostgres
  ? `select tablename as name from pg_tables where schemaname = 'public' order by 1`
  : `select name from sqlite_master where type = 'table' order by 1`;

/** A database that lasts for one test, on which releases of an app start one after another. */
export async function upgrades() {
  const database = await createDatabase();
  let running: Server | undefined;
  onTestFinished(async () => {
    await running?.close();
    await database.drop();
  });

  /** SQL from outside the server. */
  async function sql(text: string): Promise<Record<string, unknown>[]> {
    if (isPostgres) return runOnPostgres(database.url, text);
    const handle = new BetterSqlite(database.url);
    try {
      const statement = handle.prepare<[], Record<string, unknown>>(text);
      if (!statement.reader) statement.run();
      return statement.reader ? statement.all() : [];
    } finally {
      handle.close();
    }
  }

  async function contents() {
    const tables = await sql(TABLES);
    const rows = await Promise.all(
      tables.map(({ name }) => sql(`select * from "${String(name)}" order by 1`)),
    );
    return { catalogue: await sql(CATALOGUE), rows };
  }

  async function start(models: LooseModel[], options: Options = {}) {
    await running?.close();
    running = await createServer({ ...options, models, database: database.url });
    return running as Omit<Server, 'system'> & { system: Record<keyof Server['system'], LooseModel> };
  }

  /** The message with which a start is refused. The database has to be exactly as it was. */
  async function refusal(models: LooseModel[], options: Options = {}): Promise<string> {
    const before = await contents();
    const outcome = await start(models, options).catch((error: unknown) => error);
    expect(outcome, 'the start should be refused').toBeInstanceOf(Error);
    expect(await contents()).toEqual(before);
    return (outcome as Error).message;
  }

  return { url: database.url, sql, contents, start, refusal };
}
