import { sql } from 'kysely';
import type { RowRights } from '../../../src/model/Backend.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { Filter } from '../../../src/query/filter.js';
import type { Access } from '../../../src/security/Access.js';
import { allowedActions } from '../../../src/security/actionAccess.js';
import type { EntityAccess } from '../../../src/security/EntityAccess.js';
import { passageOf } from '../../../src/security/secureFilter.js';
import type { RawRow } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { andSql } from '../sql/filterSql.js';
import { Projection } from '../sql/Projection.js';
import type { Table } from '../sql/Table.js';
import type { Meter } from './Meter.js';
import { BYTES, hasFormulas, HIDDEN, type Plan, type SecuredRow } from './Plan.js';
import { weigh } from './weigh.js';

/** Beyond these, a reference gets a statement of its own: planning slows with each join, and a select has at most 1,664 columns. */
const MOST_JOINS = 6;
const MOST_JOINED_COLUMNS = 300;

function fieldsOf({ entity, fields, relations, withRights }: Plan): FieldInfo[] {
  const needed = new Set<FieldInfo>([entity.idField, ...fields]);
  for (const { relation } of relations) if (relation.kind === 'belongsTo') needed.add(relation.field);
  if (withRights && entity.isUser) needed.add(entity.field('groups'));
  return [...needed];
}

/**
 * Says what to select for a plan and the references that it follows, and turns the result into rows with hidden
 * fields emptied and rights added.
 */
export class RowShaper {
  /** The select list. */
  readonly columns: Sql;
  /** What follows the plan's own table in `from`. */
  readonly joins: Sql[] = [];
  private readonly own: EntityAccess;
  private readonly actions: [name: string, rows: Filter][];
  private readonly projection: Projection;
  private readonly targets: { key: string; shaper: RowShaper; rows: Map<unknown, SecuredRow> }[] = [];
  private readonly known = new Map<string, { hidden: string[]; rights: RowRights | undefined }>();

  constructor(
    access: Access,
    private readonly plan: Plan,
    table: Table,
    room = { joins: 0, columns: 0 },
  ) {
    this.own = access.to(plan.entity);
    this.actions = plan.withRights ? [...allowedActions(access, plan.entity)] : [];
    const conditions = plan.withRights
      ? [...this.own.rightsConditions, ...this.actions.map(([, rows]) => rows)]
      : this.own.visibilityConditions;
    this.projection = new Projection(table, fieldsOf(plan), {
      access,
      conditions,
      given: this.own.read,
      versionFor: plan.withVersion ? this.own : undefined,
    });
    for (const { key, relation, plan: reached } of plan.relations) {
      if (
        relation.kind !== 'belongsTo' ||
        // In a statement of its own, a formula is computed once for a row that many refer to.
        hasFormulas(reached) ||
        room.joins >= MOST_JOINS ||
        room.columns + reached.fields.length > MOST_JOINED_COLUMNS
      )
        continue;
      room.columns += reached.fields.length;
      const target = table.joined(relation.target, ++room.joins);
      const { from, to } = passageOf(access, relation);
      const shaper = new RowShaper(access, reached, target, room);
      const isTarget = table.refersTo(relation.field.name, target);
      this.joins.push(
        sql` left join ${target.source} on ${isTarget}${andSql(from, table)}${andSql(to, target)}`,
        ...shaper.joins,
      );
      this.targets.push({ key, shaper, rows: new Map() });
    }
    this.columns = sql.join([this.projection.sql, ...this.targets.map(({ shaper }) => shaper.columns)]);
  }

  shape(raw: RawRow, meter: Meter | undefined): SecuredRow {
    const { own, plan, projection } = this;
    const row = projection.rowOf(raw) as SecuredRow;
    const signature = projection.signatureOf(raw);
    let outcome = this.known.get(signature);
    if (!outcome) {
      const holds = projection.holdsFor(raw);
      const actions = this.actions.filter(([, rows]) => holds(rows)).map(([name]) => name);
      outcome = {
        hidden: own.hiddenOn(holds),
        rights: plan.withRights ? { ...own.rightsOn(row, holds), actions } : undefined,
      };
      // The rights on a user's row also depend on whose it is.
      if (!plan.withRights || !plan.entity.isUser) this.known.set(signature, outcome);
    }
    for (const name of outcome.hidden) {
      if (name in row) row[name] = null;
    }
    meter?.hold((row[BYTES] = weigh(row)));
    if (outcome.rights) row._can = outcome.rights;
    row[HIDDEN] = outcome.hidden;
    for (const { key, shaper, rows } of this.targets) {
      const id = shaper.projection.idOf(raw);
      let target = rows.get(id);
      if (target) meter?.hold(target[BYTES] ?? 0);
      else if (id !== null) rows.set(id, (target = shaper.shape(raw, meter)));
      row[key] = target ?? null;
    }
    return row;
  }
}
