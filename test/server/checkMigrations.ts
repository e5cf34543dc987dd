import type { Migration } from './Migration.js';
import type { AnyServerOptions } from './options.js';

/** Throws on a mistake in the `migrations` option, naming it. */
export function checkMigrations({ migrations = [], databases = {} }: AnyServerOptions): void {
  if (!Array.isArray(migrations)) throw new TypeError('`migrations` must be a list of { name, up }.');
  const names = new Set<string>();
  for (const [index, migration] of (migrations as (Partial<Migration> | null)[]).entries()) {
    if (typeof migration?.name !== 'string' || migration.name === '' || typeof migration.up !== 'function')
      throw new TypeError(`migrations[${index}] needs a name and an up function.`);
    const { name, database } = migration;
    if (names.has(name)) throw new TypeError(`Two migrations are called "${name}".`);
    names.add(name);
    if (database !== undefined && !Object.hasOwn(databases, database))
      throw new TypeError(
        `The migration "${name}" is for the database "${database}", which is not in \`databases\`.`,
      );
  }
}
