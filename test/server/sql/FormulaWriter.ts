import { sql } from 'kysely';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { isBounded } from '../../../src/model/formula/arithmetic.js';
import { valueKindOf } from '../../../src/model/formula/parseFormula.js';
import type { ToMany } from '../../../src/model/relations.js';
import { ALL, type Expression, type Filter, type Reach } from '../../../src/query/filter.js';
import type { Sql } from '../db/SqlDialect.js';
import type { Table } from './Table.js';

type Reaching = Extract<Expression, { gives: unknown }>;

/** Formulas hold conditions and conditions read formulas, so `filterSql` hands over its own parts. */
export interface ConditionWriter {
  /** ` and <filter>`, for which no index is used. */
  and(filter: Filter, table: Table): Sql;
  onlyWhere(filter: Filter, table: Table, expression: Sql): Sql;
  /** A table that a subquery reads, with the start of its `where`. */
  scan(table: Table): Sql;
  count(relation: ToMany, reach: Reach, table: Table): Sql;
}

/** Turns formulas into SQL. It knows nothing of ACLs. */
export class FormulaWriter {
  /** `isForFewRows` says that the value is wanted for one page, where it is cheaper to repeat a sum than to make all. */
  constructor(
    private readonly conditions: ConditionWriter,
    private readonly isForFewRows: boolean,
  ) {}

  /** A formula field's value, which compares and sorts as a column of its type would. */
  field({ storedAs }: FieldInfo, expression: Expression, table: Table): Sql {
    const value = this.value(expression, table);
    return isBounded(storedAs) ? table.dialect.formulas.fit(value, storedAs) : value;
  }

  private value(expression: Expression, table: Table): Sql {
    const { formulas } = table.dialect;
    switch (expression.kind) {
      case 'number':
        return formulas.input('decimal', 'text', sql.lit(expression.value));
      case 'text':
        return formulas.input('text', 'text', sql.val(expression.value));
      case 'field': {
        const field = table.entity.field(expression.field);
        const formula = expression.formula ?? field.formula?.expression;
        const value = formula ? this.field(field, formula, table) : table.column(field.name);
        return formulas.input(valueKindOf(field.type) ?? 'text', table.kindOf(field.name), value);
      }
      case 'where':
        return this.conditions.onlyWhere(expression.filter, table, this.value(expression.item, table));
      case 'round':
        return formulas.round(this.value(expression.item, table), expression.places);
      case 'count': {
        const relation = table.entity.relation(expression.relation) as ToMany;
        const counted = this.conditions.count(relation, expression, this.isForFewRows ? table.once : table);
        return formulas.input('decimal', 'integer', counted);
      }
      case 'follow':
        return this.follow(expression, table);
      case 'sum':
        return sql`coalesce(${this.overList(expression, table)}, ${this.value({ kind: 'number', value: '0' }, table)})`;
      case 'min':
      case 'max':
        return this.overList(expression, table);
      default: {
        const { kind } = expression;
        const items = expression.items.map((item) => this.value(item, table));
        if (kind === 'coalesce') return sql`coalesce(${sql.join(items)}, null)`;
        if (kind !== 'concat') return items.reduce((left, right) => formulas.apply(kind, left, right));
        const texts = items.map((item) => sql`coalesce(cast(${item} as text), '')`);
        return sql`nullif(${sql.join(texts, sql` || `)}, '')`;
      }
    }
  }

  private follow({ relation: name, filter, item }: Reaching, table: Table): Sql {
    const relation = table.entity.relation(name);
    const target = table.referred(relation.target);
    const isTarget =
      relation.kind === 'hasMany'
        ? target.refersTo(relation.inverse.field.name, table)
        : table.refersTo(relation.kind === 'belongsTo' ? relation.field.name : name, target);
    // An existing table may have several rows where the model expects one.
    const first = relation.kind === 'hasMany' ? sql` order by ${sql.join(target.keyOrder)} limit 1` : sql``;
    return sql`(select ${this.value(item, target)} from ${target.source} where ${isTarget}${this.conditions.and(filter, target)}${first})`;
  }

  private overList(
    { kind, relation: name, filter, through = ALL, item, gives }: Reaching,
    table: Table,
  ): Sql {
    const { conditions } = this;
    const { dialect } = table;
    const relation = table.entity.relation(name) as ToMany;
    const rows = relation.kind === 'hasMany' ? table.inner(relation.target) : table.referred(relation.target);
    const value = this.value(item, rows);
    const result =
      kind === 'min' || kind === 'max' ? dialect.extreme(kind, gives, value) : dialect.total(gives, value);
    const rest = conditions.and(filter, rows);
    // Summing a project's tasks anew for each of them would take quadratic time.
    const isShared = table.repeats && !this.isForFewRows;
    if (relation.kind === 'hasMany') {
      const { from: key, to: id } = rows.link(relation.inverse.field.name, table);
      if (!isShared)
        return sql`(select ${result} from ${conditions.scan(rows)}${dialect.seeks(key, id)}${rest})`;
      const all = sql`select ${key} as parent, ${result} as number from ${conditions.scan(rows)}true${rest} group by ${key}`;
      return dialect.lookUp(all, id, gives);
    }
    const { join } = relation;
    const links = rows.inner(join.entity);
    const { from: key, to: id } = links.link(join.from.field.name, table);
    const child = links.link(join.to.field.name, rows);
    const isOwn = isShared ? sql`true` : dialect.seeks(key, id);
    // A link that is stored twice counts once.
    const pairs = sql`(select distinct ${key} as parent, ${child.from} as child from ${conditions.scan(links)}${isOwn}${conditions.and(through, links)}) as pairs`;
    const linked = dialect.forEach(pairs, rows.source, rows.name, sql`${child.to} = pairs.child${rest}`);
    return isShared
      ? dialect.lookUp(
          sql`select pairs.parent, ${result} as number from ${linked} group by pairs.parent`,
          id,
          gives,
        )
      : sql`(select ${result} from ${linked})`;
  }
}
