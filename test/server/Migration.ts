import type { FieldTypeName } from '../../src/model/fieldTypes/index.js';

/** The database inside the start-up transaction. Entities and fields go by name, as their classes may be gone. */
export interface MigrationDatabase {
  readonly dialect: 'sqlite' | 'postgres';
  /** Runs one statement, as a template tag. Each `${value}` is a parameter, and a list or object goes in as JSON. */
  sql<Row = Record<string, unknown>>(text: TemplateStringsArray, ...values: unknown[]): Promise<Row[]>;
  /** For a database that may have skipped the release that added an entity or field. */
  has(entity: string, field?: string): Promise<boolean>;
  /** Files and history follow. The users of a renamed entity have to sign in again. */
  renameEntity(from: string, to: string): Promise<void>;
  /** Deletes its rows and their files. */
  dropEntity(entity: string): Promise<void>;
  /** Adds an empty column for `sql` to fill. A reference has the type of its target's key. */
  addField(entity: string, field: string, type: FieldTypeName): Promise<void>;
  /** Files and history follow. */
  renameField(entity: string, from: string, to: string): Promise<void>;
  /** Gives a field a type, and passes each value that is not null through `convert`. */
  // oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- it lets `convert` name the old type
  convertField<Old>(
    entity: string,
    field: string,
    type: FieldTypeName,
    convert?: (value: Old) => unknown,
  ): Promise<void>;
  /** Deletes its values and files. */
  dropField(entity: string, field: string): Promise<void>;
}

/**
 * A change to stored data that the server cannot work out from the models. It runs once. A new database has
 * nothing to change, so there it is only marked as done.
 *
 * @example
 * const migrations: Migration[] = [
 *   { name: 'project-title', up: (db) => db.renameField('Project', 'name', 'title') },
 * ];
 */
export interface Migration {
  /** What the database remembers it by. */
  name: string;
  /** A name from `databases`. Default: the main database. */
  database?: string;
  up(db: MigrationDatabase): unknown;
}
