import { sql } from 'kysely';
import type { BelongsTo, ToMany } from '../../../src/model/relations.js';
import { isTextMatch } from '../../../src/query/comparison.js';
import {
  ALL,
  and,
  isAll,
  leavesOf,
  related,
  type Filter,
  type FilterOf,
  type Operand,
  type Reach,
} from '../../../src/query/filter.js';
import type { Sql } from '../db/SqlDialect.js';
import { FormulaWriter } from './FormulaWriter.js';
import type { Table } from './Table.js';
import { isEmptySql, OPERATORS, valueSql } from './valueSql.js';

const FEW_TERMS = 8;

/** ` and <filter>`, or nothing for a filter that always holds. It follows the condition that finds the rows. */
export const andSql = (filter: Filter, table: Table, isJoinable = false): Sql =>
  isAll(filter) ? sql`` : sql` and ${table.dialect.secondary(filterSql(filter, table, isJoinable))}`;

/** As `andSql`, but no index is used for the filter: it would be read again for each outer row. */
const unindexedSql = (filter: Filter, table: Table): Sql =>
  isAll(filter) ? sql`` : sql` and (${filterSql(filter, table)}) is true`;

/** Whether testing a row can take much longer than reading it. */
function isCostly(filter: Filter, table: Table): boolean {
  const leaves = leavesOf(filter);
  return (
    table.bound.existing !== undefined ||
    leaves.length > FEW_TERMS ||
    leaves.some((leaf) => {
      if ('field' in leaf && table.entity.field(leaf.field).isFormula) return true;
      if (leaf.kind !== 'compare' && leaf.kind !== 'in') return 'relation' in leaf;
      const isMatch = leaf.kind === 'compare' && isTextMatch(leaf.comparison);
      return isMatch || leaf.ignoreCase || table.entity.field(leaf.field).storedAs === 'decimal';
    })
  );
}

/** `<condition> and `, which lets the time limit end a scan of the table. */
export function inTimeSql(table: Table): Sql {
  const { inTime } = table;
  return inTime ? sql`${inTime} and ` : sql``;
}

/** ` where <filter>`, or nothing for a filter that always holds. */
export const whereSql = (filter: Filter, table: Table): Sql =>
  isAll(filter)
    ? sql``
    : sql` where ${isCostly(filter, table) ? inTimeSql(table) : sql``}${filterSql(filter, table, true)}`;

/** A table that a subquery reads, with the start of its `where`. */
const scanSql = (table: Table) => sql`${table.source} where ${inTimeSql(table)}`;

/** The rows that hold a to-many relation's foreign key: its children, or its join rows. */
export function linksOf(
  relation: ToMany,
  { filter, through = ALL }: Omit<Reach, 'relation'>,
): { back: BelongsTo; filter: Filter } {
  if (relation.kind === 'hasMany') return { back: relation.inverse, filter };
  return { back: relation.join.from, filter: and(through, related(relation.join.to.name, filter)) };
}

export function countSql(relation: ToMany, reach: Omit<Reach, 'relation'>, table: Table): Sql {
  const { back, filter } = linksOf(relation, reach);
  const { dialect } = table;
  const links = table.inner(back.entity);
  const { from: key, to: id } = links.link(back.field.name, table);
  const counted =
    relation.kind === 'hasMany' ? sql`*` : sql`distinct ${links.column(relation.join.to.field.name)}`;
  if (!table.repeats)
    return sql`(select count(${counted}) from ${scanSql(links)}${dialect.seeks(key, id)}${unindexedSql(filter, links)})`;
  // Counting a project's tasks anew for each of them would take quadratic time.
  const counts = sql`select ${key} as parent, count(${counted}) as number from ${scanSql(links)}${filterSql(filter, links, true)} group by ${key}`;
  return sql`coalesce(${dialect.lookUp(counts, id, 'integer')}, 0)`;
}

function relatedSql(test: FilterOf<'related'>, table: Table, isJoinable: boolean): Sql {
  const relation = table.entity.relation(test.relation);
  if (relation.kind === 'belongsTo') {
    const target = table.referred(relation.target);
    return sql`exists (select 1 from ${target.source} where ${table.refersTo(relation.field.name, target)}${andSql(test.filter, target, isJoinable)})`;
  }
  const { back, filter } = linksOf(relation, test);
  const links = table.inner(back.entity);
  const { from: key, to: id } = links.link(back.field.name, table);
  if (!table.repeats) {
    const rest = isJoinable ? andSql(filter, links, true) : unindexedSql(filter, links);
    return table.dialect.hasChild(scanSql(links), key, id, rest, isJoinable);
  }
  // A subquery that refers to its outer row would run once for each path to it, which grows exponentially.
  const parents = sql`select distinct ${key} from ${scanSql(links)}${filterSql(filter, links, true)}`;
  return isJoinable ? sql`${id} in (${parents})` : table.dialect.isInSet(id, parents);
}

/** The items of an `or`. `count in (…)` comes as one item for each value, and is counted once for all of them. */
function alternativesSql(items: readonly Filter[], table: Table): Sql[] {
  const counts = new Map<string, { test: FilterOf<'count'>; values: number[] }>();
  const others = items.filter((test) => {
    if (test.kind !== 'count' || test.comparison !== 'equal') return true;
    const reach = JSON.stringify([test.relation, test.filter, test.through]);
    if (!counts.has(reach)) counts.set(reach, { test, values: [] });
    counts.get(reach)?.values.push(test.value);
    return false;
  });
  return [
    ...others.map((item) => filterSql(item, table)),
    ...Array.from(counts.values(), ({ test, values }) =>
      table.dialect.isAmong(
        'integer',
        countSql(table.entity.relation(test.relation) as ToMany, test, table),
        values,
      ),
    ),
  ];
}

/** Splits a long list in halves, as SQLite limits the depth of an expression. */
function joinSql(items: Sql[], operator: 'and' | 'or'): Sql {
  const half = items.length >> 1;
  const parts =
    items.length > 50
      ? [items.slice(0, half), items.slice(half)].map((part) => joinSql(part, operator))
      : items;
  return sql`(${sql.join(parts, sql.raw(` ${operator} `))})`;
}

/**
 * A filter as a condition that is true where the filter holds, and false or null elsewhere. It knows nothing of ACLs.
 * `isJoinable` says that only `and` and `exists` lie between it and the `where` of a select that runs once, so that
 * the database may turn its subqueries into joins.
 */
export function filterSql(filter: Filter, table: Table, isJoinable = false): Sql {
  switch (filter.kind) {
    case 'constant':
      return sql.raw(String(filter.value));
    case 'and':
      return joinSql(
        filter.items.map((item) => filterSql(item, table, isJoinable)),
        'and',
      );
    case 'or':
      return joinSql(alternativesSql(filter.items, table), 'or');
    case 'not': {
      const inner = filterSql(filter.item, table);
      if (filter.item.kind === 'isNull' && !table.entity.field(filter.item.field).isEmptyNull)
        return sql`${fieldSql(filter.item, table)} is not null`;
      // `not` of null is null, but the complement has to take in the rows with nulls.
      return filter.item.kind === 'related' && table.depth === 0 && !table.repeats
        ? sql`not ${inner}`
        : sql`(${inner}) is not true`;
    }
    case 'isNull':
      return isEmptySql(filter.field, table, fieldSql(filter, table));
    case 'related':
      return relatedSql(filter, table, isJoinable);
    case 'count': {
      const count = countSql(table.entity.relation(filter.relation) as ToMany, filter, table);
      return sql`${count} ${sql.raw(OPERATORS[filter.comparison])} ${filter.value}`;
    }
    default:
      return valueSql(filter, table, fieldSql(filter, table));
  }
}

/** An expression where a filter holds, and null elsewhere. */
export const onlyWhere = (filter: Filter, table: Table, expression: Sql): Sql =>
  isAll(filter) ? expression : sql`(case when ${filterSql(filter, table)} then ${expression} end)`;

const CONDITIONS = { and: unindexedSql, onlyWhere, scan: scanSql, count: countSql };

/** A field as an expression that compares and sorts as its kind does, whether it is stored or a formula. */
export function fieldSql({ field: name, formula }: Operand, table: Table, isForFewRows = false): Sql {
  const field = table.entity.field(name);
  const expression = formula ?? field.formula?.expression;
  return expression
    ? new FormulaWriter(CONDITIONS, isForFewRows).field(field, expression, table)
    : table.column(name);
}
