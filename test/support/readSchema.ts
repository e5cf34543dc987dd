import { isPostgresUrl, runQuery } from './runScript.js';

const NOT_BUILT_IN = `!~ '^(pg_|information_schema$)'`;

/** Every table and view, as `schema.name` on PostgreSQL. */
export async function tableNames(location: string): Promise<string[]> {
  const rows = await runQuery(
    location,
    isPostgresUrl(location)
      ? `select table_schema || '.' || table_name as name from information_schema.tables where table_schema ${NOT_BUILT_IN}`
      : `select name from sqlite_schema where type in ('table', 'view') and name not like 'sqlite%'`,
  );
  return rows.map(({ name }) => String(name)).toSorted();
}

const POSTGRES_DEFINITIONS = `
  with owned as (select oid, nspname from pg_namespace where nspname ${NOT_BUILT_IN} and nspname <> 'entity_admin'),
    relation as (select c.* from pg_class c join owned on owned.oid = relnamespace)
  select 'schema ' || nspname as line from owned
  union all select concat_ws(' ', oid::regclass, relkind, relacl, reloptions, pg_get_indexdef(oid), pg_get_viewdef(oid)) from relation
  union all select concat_ws(' ', attrelid::regclass, attname, format_type(atttypid, atttypmod), attnotnull, pg_get_expr(adbin, adrelid))
    from pg_attribute join relation on relation.oid = attrelid left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum) where attnum > 0
  union all select conname || pg_get_constraintdef(c.oid) from pg_constraint c join owned on owned.oid = connamespace
  union all select pg_get_triggerdef(t.oid) from pg_trigger t join relation on relation.oid = tgrelid
  union all select 'function ' || proname from pg_proc join owned on owned.oid = pronamespace
  union all select 'type ' || typname from pg_type join owned on owned.oid = typnamespace
  union all select 'extension ' || extname from pg_extension`;

/** The definition of all that is not the server's own: outside `entity_admin`, or on a table without a leading underscore. */
export async function ownersSchema(location: string): Promise<string[]> {
  const rows = await runQuery(
    location,
    isPostgresUrl(location)
      ? POSTGRES_DEFINITIONS
      : `select sql as line from sqlite_schema where sql is not null and tbl_name not glob '_*' and name not like 'sqlite%'`,
  );
  return rows.map(({ line }) => String(line)).toSorted();
}
