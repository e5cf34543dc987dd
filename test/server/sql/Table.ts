import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Sql, SqlDialect } from '../db/SqlDialect.js';
import { quoted } from '../db/tableSpec.js';

/** An entity's table under its alias in one statement. */
export class Table {
  private readonly alias: string;

  constructor(
    readonly entity: EntityInfo,
    readonly dialect: SqlDialect,
    /** How many subqueries lie around it. No two tables that can see each other have the same depth. */
    readonly depth = 0,
  ) {
    this.alias = `t${depth}`;
  }

  /** For a `from` clause. */
  get source(): Sql {
    return sql.raw(`${quoted(this.entity.name)} as ${this.alias}`);
  }

  columnText(name: string): string {
    return `${this.alias}.${quoted(name)}`;
  }

  column(name: string): Sql {
    return sql.raw(this.columnText(name));
  }

  inner(entity: EntityInfo): Table {
    return new Table(entity, this.dialect, this.depth + 1);
  }
}
