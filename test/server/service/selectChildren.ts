import { sql } from 'kysely';
import type { Id } from '../../../src/model/Backend.js';
import type { ToMany } from '../../../src/model/relations.js';
import { and, isNone, oneOf } from '../../../src/query/filter.js';
import { passageOf, secureFilter } from '../../../src/security/secureFilter.js';
import type { RawRow } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { whereSql } from '../sql/filterSql.js';
import { orderSql } from '../sql/orderSql.js';
import type { Table } from '../sql/Table.js';
import { EVERYTHING, settle, type Page, type RelationPlan, type RowQuery, type Window } from './Plan.js';
import { RowShaper } from './RowShaper.js';
import type { Scope } from './Scope.js';
import { checkRowLimit, limitSql } from './selectRows.js';

/** The readable children of some parents, as what follows `from` and its `where`, and the expression for a child's parent. */
function childrenOf(
  scope: Scope,
  relation: ToMany,
  { filter }: RowQuery,
  parents: readonly Id[],
  table: Table,
) {
  const { through, to } = passageOf(scope.access, relation);
  const wanted = and(to, secureFilter(scope.access, relation.target, filter));
  if (parents.length === 0 || isNone(wanted) || isNone(through)) return undefined;
  if (relation.kind === 'hasMany') {
    const key = relation.inverse.field.name;
    return {
      parent: table.selected(key),
      parentOf: (raw: RawRow) => table.decode(key, raw._parent) as Id,
      source: table.source,
      where: whereSql(and(oneOf(key, parents), wanted), table),
    };
  }
  const { join } = relation;
  const links = table.inner(join.entity);
  const [from, target] = [join.from.field.name, join.to.field.name];
  const link = links.link(target, table);
  const pairs = sql`select distinct ${links.selected(from)} as parent, ${link.from} as child from ${links.source}${whereSql(and(oneOf(from, parents), through), links)}`;
  return {
    parent: sql`links.parent`,
    parentOf: (raw: RawRow) => links.decode(from, raw._parent) as Id,
    source: sql`(${pairs}) as links join ${table.source} on ${link.to} = links.child`,
    where: whereSql(wanted, table),
  };
}

function windowSql({ start, end, last }: Window): Sql {
  const bounds = [sql`_position >= ${start}`];
  if (end < Infinity) bounds.push(sql`_position < ${end}`);
  if (last !== undefined)
    bounds.push(
      sql`(_position >= _total - ${last}${end < Infinity ? sql` or _position >= ${end - last}` : sql``})`,
    );
  return sql.join(bounds, sql` and `);
}

/** A page of a to-many relation for each parent, in one statement, and one more for the totals of a connection. */
export async function selectChildren(
  scope: Scope,
  { relation, query, plan, isPaged }: RelationPlan,
  parents: readonly Id[],
): Promise<Map<Id, Page>> {
  const { entity } = plan;
  const table = relation.kind === 'manyToMany' ? scope.table(entity).repeated : scope.table(entity);
  const pages = new Map(parents.map((id): [Id, Page] => [id, { rows: [], start: 0, total: 0 }]));
  const children = childrenOf(scope, relation as ToMany, query, parents, table);
  if (!children) return pages;

  const { parent, parentOf, source, where } = children;
  const { window = EVERYTHING, sorts = [] } = query;
  const shaper = new RowShaper(scope.access, plan, table);
  const order = orderSql(scope.access, sorts, table);
  const columns = sql`${shaper.columns}, ${parent} as _parent`;
  const numbered = sql`row_number() over (partition by ${parent} order by ${order}) - 1 as _position, count(*) over (partition by ${parent}) as _total`;
  const rows = sql`${source}${sql.join(shaper.joins, sql``)}${where}`;
  const isWhole = window.start === 0 && window.end === Infinity && window.last === undefined;
  const select = isWhole
    ? sql`select ${columns} from ${rows} order by ${order}`
    : sql`select * from (select ${columns}, ${numbered} from ${rows}) as numbered where ${windowSql(window)} order by _position`;
  let count = 0;
  if (window.end > window.start) {
    await scope.read(entity, sql`${select} ${limitSql(scope, Infinity)}`, (raw) => {
      count++;
      pages.get(parentOf(raw))?.rows.push(shaper.shape(raw, scope.circumstances.meter));
    });
  }
  checkRowLimit(scope, count);

  const totals = isPaged
    ? await scope.read(
        entity,
        sql`select ${parent} as _parent, count(*) as _total from ${source}${where} group by ${parent}`,
      )
    : [];
  for (const raw of totals) {
    const total = Number(raw._total);
    Object.assign(pages.get(parentOf(raw)) ?? {}, { total, start: settle(window, total).start });
  }
  return pages;
}
