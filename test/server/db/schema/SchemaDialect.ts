/** What SQLite and PostgreSQL do differently where tables are made and changed. */
export interface SchemaDialect {
  /** The definition of a key that the database counts up, for a table whose last rows are never deleted. */
  readonly serialKey: string;
}
