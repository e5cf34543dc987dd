import pg from 'pg';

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

/**
 * Refuses a database that cannot work, and finds the schema for the tables: the first of the `search_path`. The path
 * that it gives leaves out the schemas of other entity-admin apps, so that no statement can reach their rows. The rest
 * stay, as the app's own triggers may call an extension's functions.
 */
export async function inspectPostgres(
  client: pg.ClientBase,
): Promise<{ schema: string; searchPath: string }> {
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
  if (neighbour && !own.hasApp) {
    console.warn(
      `entity-admin: The schema "${own.name}" comes first in the search_path, so it gets tables of its own. The data in "${neighbour.name}" is not used.`,
    );
  }
  if (readOnly === 'on')
    console.warn('entity-admin: The PostgreSQL connection is read-only, so nobody can sign in or save.');
  const searched = [own, ...others.filter(({ hasApp }) => !hasApp)];
  return { schema: own.name, searchPath: searched.map(({ name }) => pg.escapeIdentifier(name)).join(', ') };
}
