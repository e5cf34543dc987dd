import type { SqlDialect } from './SqlDialect.js';

/** The layout of the server's own tables and of stored values. */
export const FORMAT_VERSION = 1;

/** Entity names start with a letter, so these cannot clash. */
export const OWN_TABLES = ['_entity_admin', '_sessions', '_sign_in_failures', '_files', '_audit'];

/** With an id after it, the key of a row of `_entity_admin` which says that a deleted user had that id. */
export const FORMER_USER = 'former user ';

/** What `_audit.changes` holds: the value before and the value after, by field, as JSON has them. */
export type AuditChanges = Record<string, [unknown, unknown]>;

/** Times are milliseconds since 1970. */
export function ownTablesSql({ schema, bytes }: SqlDialect): string[] {
  return [
    'create table _entity_admin (key text primary key, value text not null)',
    'create table _sessions (digest text primary key, entity text not null, user_id text not null, expires bigint not null)',
    'create index _sessions_user on _sessions (entity, user_id)',
    'create index _sessions_expires on _sessions (expires)',
    'create table _sign_in_failures (digest text primary key, failures integer not null, expires bigint not null)',
    'create index _sign_in_failures_expires on _sign_in_failures (expires)',
    `create table _files (id text primary key, entity text not null, field text not null, row_id text not null, name text not null, content_type text not null, size integer not null, content ${bytes} not null)`,
    `create table _audit (id ${schema.serialKey}, entity text not null, row_id text not null, action text not null, at bigint not null, user_entity text, user_id text, changes text not null)`,
    'create index _audit_row on _audit (entity, row_id, id)',
  ];
}
