import pg from 'pg';
import type { Schemas, Transaction } from '../db/Database.js';
import { explained } from '../errors.js';
import type { DatabaseOptions } from '../Platform.js';

/** Where the server's own tables go in a database whose other tables are someone else's. */
const GUEST_SCHEMA = 'entity_admin';

interface Facts {
  version: string;
  encoding: string;
  path: string;
  readOnly: string;
}

/** The schemas that a `search_path` names, but for those that stand for another or are PostgreSQL's own. */
const schemasIn = (path: string): string[] =>
  [...path.matchAll(/"((?:[^"]|"")*)"|[^\s,]+/g)]
    .map(
      ([plain, inQuotes]) =>
        inQuotes?.replaceAll('""', '"') ?? plain.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
    )
    .filter((name) => name !== '' && name !== '$user' && !name.startsWith('pg_'));

/** Whether an app whose last `table` has gone, or has not come yet, keeps its rows in `GUEST_SCHEMA`. */
async function livesAsGuest(client: pg.ClientBase, tables: readonly string[]): Promise<boolean> {
  const { rows } = await client.query(
    'select from pg_class join pg_namespace as space on space.oid = relnamespace where nspname = $1 and relname = any($2)',
    [GUEST_SCHEMA, tables.length > 0 ? tables : ['_entity_admin']],
  );
  return rows.length > 0;
}

async function makeGuestSchema(transaction: Transaction): Promise<void> {
  const isInUse = async () =>
    (await transaction.queryText('select current_schema() as name'))[0]?.name === GUEST_SCHEMA;
  if (await isInUse()) return;
  const advice = `Let its owner run "create schema ${GUEST_SCHEMA} authorization <role>", or keep the entities without \`table\` in another of \`databases\` and connect with a role that may only read`;
  await transaction.queryText(`select pg_advisory_xact_lock(hashtext('${GUEST_SCHEMA}'))`);
  await transaction.queryText(`create schema if not exists ${GUEST_SCHEMA}`).catch((cause: unknown) => {
    throw explained(
      `The server needs a schema for its users, sessions and history, and cannot make one. ${advice}`,
      cause,
    );
  });
  // PostgreSQL passes over a schema that the role may not use, and the tables would land in the next.
  if (!(await isInUse()))
    throw new Error(`This role may not use the schema "${GUEST_SCHEMA}". Grant it usage and create on it.`);
}

/**
 * Refuses a database that cannot work, and finds the schema for the server's tables: the first of the `search_path`
 * or, where the server is a guest and has no tables there yet, `GUEST_SCHEMA`. The path that it gives leaves out the
 * schemas of other entity-admin apps, so that no statement can reach their rows. The rest stay, as triggers may name
 * their tables and an extension's functions.
 */
export async function inspectPostgres(
  client: pg.ClientBase,
  { isShared = false, ownTables = [] }: DatabaseOptions,
): Promise<{ schemas: Schemas & { own: string }; searchPath: string }> {
  const { rows } = await client.query<Facts>(
    `select current_setting('server_version') as version, current_setting('server_encoding') as encoding, current_setting('search_path') as path, current_setting('transaction_read_only') as "readOnly"`,
  );
  const { version, encoding, path, readOnly } = rows[0] as Facts;
  if (Number.parseInt(version, 10) < 13)
    throw new Error(`This is PostgreSQL ${version}, and entity-admin needs version 13 or later.`);
  if (encoding !== 'UTF8') {
    throw new Error(
      `The PostgreSQL database has the encoding ${encoding}, and entity-admin needs UTF8. Make one with "create database … encoding 'UTF8' template template0", and move any data there with pg_dump.`,
    );
  }
  const { rows: usable } = await client.query<{ name: string; hasApp: boolean }>(
    `select name, to_regclass(quote_ident(name) || '._entity_admin') is not null as "hasApp" from unnest(current_schemas(false)) with ordinality as path (name, place) where left(name, 3) <> 'pg_' order by place`,
  );
  const [own, ...others] = usable;
  const [named] = schemasIn(path);
  if (!own || (named !== undefined && !usable.some(({ name }) => name === named))) {
    throw new Error(
      `PostgreSQL's search_path is ${path || 'empty'}, but ${named === undefined ? 'that names no schema for the tables' : `the schema "${named}" does not exist or this role may not use it`}. Create the schema and grant its use, or change the search_path.`,
    );
  }
  const neighbour = others.find(({ hasApp }) => hasApp);
  const isGuest = !own.hasApp && (isShared || (await livesAsGuest(client, ownTables)));
  if (neighbour && !own.hasApp && !isGuest) {
    console.warn(
      `entity-admin: The schema "${own.name}" comes first in the search_path, so it gets tables of its own. The data in "${neighbour.name}" is not used.`,
    );
  }
  if (readOnly === 'on' && !isShared)
    console.warn('entity-admin: The PostgreSQL connection is read-only, so nobody can sign in or save.');
  const reachable = [own, ...others.filter(({ hasApp }) => !hasApp)].map(({ name }) => name);
  const searched = usable.map(({ name }) => name);
  return {
    schemas: isGuest
      ? { searched, own: GUEST_SCHEMA, makeOwn: makeGuestSchema }
      : { searched, own: own.name },
    searchPath: [...(isGuest ? [GUEST_SCHEMA] : []), ...reachable].map(pg.escapeIdentifier).join(', '),
  };
}
