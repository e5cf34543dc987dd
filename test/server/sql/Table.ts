import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Sql, SqlDialect } from '../db/SqlDialect.js';
import { quoted } from '../db/tableSpec.js';

/** An entity's table under its alias in one statement. */
export class Table {
  constructor(
    readonly entity: EntityInfo,
    readonly dialect: SqlDialect,
    /** How many subqueries lie around it. */
    readonly depth = 0,
    /** Tables that can see each other differ in depth, unless they are joined. */
    private readonly alias = `t${depth}`,
    /** Whether the statement may come to one row many times, as it comes to a project from each of its tasks. */
    readonly repeats = false,
  ) {}

  /** For a `from` clause. */
  get source(): Sql {
    return sql.raw(`${quoted(this.entity.name)} as ${this.alias}`);
  }

  get name(): Sql {
    return sql.raw(this.alias);
  }

  columnText(name: string): string {
    return `${this.alias}.${quoted(this.storedName(name))}`;
  }

  column(name: string): Sql {
    return sql.raw(this.columnText(name));
  }

  inner(entity: EntityInfo): Table {
    return new Table(entity, this.dialect, this.depth + 1);
  }

  /** The table that a reference leads to, in a subquery. */
  referred(entity: EntityInfo): Table {
    return new Table(entity, this.dialect, this.depth + 1, undefined, true);
  }

  /** The `number`th table that is joined in this statement. */
  joined(entity: EntityInfo, number: number): Table {
    return new Table(entity, this.dialect, this.depth, `j${number}`, true);
  }

  /** This table, where it is joined to rows that refer to it. */
  get repeated(): Table {
    return new Table(this.entity, this.dialect, this.depth, this.alias, true);
  }

  /** What a select calls the column at a position of this table's projection. A joined table's must not clash. */
  resultName(name: string, position: number): string {
    return this.alias.startsWith('j') ? `_${this.alias}_${position}` : this.storedName(name);
  }

  private storedName(name: string): string {
    return this.entity.findField(name)?.storedName ?? name;
  }
}
