import type { ClientBase } from 'pg';

type Settings = Readonly<Record<string, string>>;

/** What the server's SQL and its reading of values rely on, whatever the cluster, database, role or URL says. */
export const SESSION_SETTINGS: Settings = {
  client_encoding: 'UTF8',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  TimeZone: 'UTC',
  extra_float_digits: '3',
  bytea_output: 'hex',
  standard_conforming_strings: 'on',
  array_nulls: 'on',
  transform_null_equals: 'off',
  quote_all_identifiers: 'off',
  gin_fuzzy_search_limit: '0',
  // Writes lock their rows and then read them. A stricter level would make that a conflict.
  default_transaction_isolation: 'read committed',
  // As a replica, PostgreSQL checks no references.
  session_replication_role: 'origin',
  exit_on_error: 'off',
  // The pool closes its idle connections itself, and never one that is just being taken.
  idle_session_timeout: '0',
  // Rules make for many subqueries, which PostgreSQL would spend seconds compiling and milliseconds running.
  jit: 'off',
};

/** Sets those that this PostgreSQL has and that differ, since some take a superuser to set. */
export async function applySettings(client: ClientBase, settings: Settings): Promise<void> {
  await client.query(
    'select set_config(wanted.key, wanted.value, false) from json_each_text($1) as wanted where current_setting(wanted.key, true) <> wanted.value',
    [JSON.stringify(settings)],
  );
}
