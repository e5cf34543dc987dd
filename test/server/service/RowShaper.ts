import type { RowRights } from '../../../src/model/Backend.js';
import type { EntityAccess } from '../../../src/security/EntityAccess.js';
import type { RawRow } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { Projection } from '../sql/Projection.js';
import type { Table } from '../sql/Table.js';
import { HIDDEN, type Plan, type SecuredRow } from './Plan.js';

/** Says what to select for a plan, and turns the result into rows with hidden fields emptied and rights added. */
export class RowShaper {
  private readonly projection: Projection;
  private readonly known = new Map<string, { hidden: string[]; rights: RowRights | undefined }>();

  constructor(
    private readonly access: EntityAccess,
    private readonly plan: Plan,
    table: Table,
  ) {
    const { entity, fields, relations, withRights } = plan;
    const keys = relations.flatMap(({ relation }) => (relation.kind === 'belongsTo' ? relation.field : []));
    const needed = new Set([
      entity.idField,
      ...fields,
      ...keys,
      ...(withRights && entity.isUser ? [entity.field('groups')] : []),
    ]);
    const conditions = withRights ? access.rightsConditions : access.visibilityConditions;
    this.projection = new Projection(
      table,
      [...needed].filter((field) => !field.isWriteOnly),
      conditions,
      access.read,
    );
  }

  get sql(): Sql {
    return this.projection.sql;
  }

  shape(raw: RawRow): SecuredRow {
    const { access, plan, projection } = this;
    const row = projection.rowOf(raw) as SecuredRow;
    const signature = projection.signatureOf(raw);
    let outcome = this.known.get(signature);
    if (!outcome) {
      const holds = projection.holdsFor(raw);
      outcome = {
        hidden: access.hiddenOn(holds),
        rights: plan.withRights ? access.rightsOn(row, holds) : undefined,
      };
      // The rights on a user's row also depend on whose it is.
      if (!plan.entity.isUser) this.known.set(signature, outcome);
    }
    for (const name of outcome.hidden) {
      if (name in row) row[name] = null;
    }
    if (outcome.rights) row._can = outcome.rights;
    row[HIDDEN] = outcome.hidden;
    return row;
  }
}
