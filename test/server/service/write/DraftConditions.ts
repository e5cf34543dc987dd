import { sql } from 'kysely';
import type { DataRow, Id, Values } from '../../../../src/model/Backend.js';
import { isAllowedTarget } from '../../../../src/model/conditions/allowedTargets.js';
import { Lookup } from '../../../../src/model/conditions/Lookup.js';
import { dependsOnChildren, whenOf } from '../../../../src/model/conditions/whenOf.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../../src/model/FieldInfo.js';
import { problem } from '../../../../src/model/problems.js';
import type { BelongsTo } from '../../../../src/model/relations.js';
import { ALL, and, isNone, not, oneOf, type Filter } from '../../../../src/query/filter.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import { whereSql } from '../../sql/filterSql.js';
import { Projection } from '../../sql/Projection.js';
import type { Scope } from '../Scope.js';
import { readable } from '../selectRows.js';
import type { Draft } from './Draft.js';

/** Whether a draft gives a field a value to store. A stored value that stays is not judged again. */
export const writes = (draft: Draft, { name }: FieldInfo): boolean =>
  draft.stored ? draft.changedFields.includes(name) : !draft.defaulted.has(name);

export const isHidden = (draft: Draft, field: FieldInfo): boolean =>
  field.isWriteOnly || draft.stored?.hidden.includes(field.name) === true;

/**
 * The drafts that only empty a reference to a row that is being deleted. A delete empties references one at a time, so
 * `where` would object half way.
 */
export const releases = new WeakSet<Draft>();

type Verdict = boolean | undefined;

/**
 * A value has to meet its validators if it is written where its field applies, or if the field comes to apply. Where
 * the caller cannot know whether it does, only what they enter is judged.
 */
export function isToJudge(draft: Draft, field: FieldInfo, applied: Verdict, applies: Verdict): boolean {
  if (applies === undefined) return draft.changedFields.includes(field.name);
  const comesToApply = draft.stored !== undefined && !applied && !isHidden(draft, field);
  return applies && (writes(draft, field) || comesToApply);
}

async function selectVisible(scope: Scope, entity: EntityInfo, filter: Filter, names: readonly string[]) {
  const secured = readable(scope, entity, filter);
  if (isNone(secured)) return [];
  const access = scope.access.to(entity);
  const table = scope.table(entity);
  const fields = ['id', ...names].map((name) => entity.field(name)).filter(({ isWriteOnly }) => !isWriteOnly);
  const projection = new Projection(table, fields, {
    conditions: access.visibilityConditions,
    access: scope.access,
  });
  const raws = await scope
    .connection(entity)
    .query(sql`select ${projection.sql} from ${table.source}${whereSql(secured, table)}`);
  return raws.map((raw) => {
    const row = projection.rowOf(raw);
    for (const name of access.hiddenOn(projection.holdsFor(raw))) if (name !== 'id') row[name] = undefined;
    return row;
  });
}

/**
 * Judges `when` and `where` on the rows of one write. Only what the caller may see, or has just written, goes into an
 * answer, which could otherwise be used to guess hidden values.
 */
export class DraftConditions {
  private readonly lookup: Lookup;
  private byId: Map<unknown, Draft> | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly drafts: readonly Draft[],
    private readonly createdOf: (entity: EntityInfo) => ReadonlySet<Id> = () => new Set(),
  ) {
    this.lookup = new Lookup({
      batchSize: 1000,
      find: (entity, filter, names) => this.select(entity, filter, names),
      unwritten: (entity, id) => {
        const draft = (this.byId ??= new Map(drafts.map((each) => [each.after.id, each]))).get(id);
        return draft?.entity === entity ? this.rowOf(draft, 'after') : undefined;
      },
    });
  }

  /**
   * Whether a field applies to each draft. Undefined where that depends on something hidden. A field whose `when` reads
   * children does not apply yet, and is left to `validateAfterChildren`.
   */
  async applies(field: FieldInfo, state: 'before' | 'after' = 'after'): Promise<Verdict[]> {
    const { lookup, drafts } = this;
    const when = whenOf(field);
    if (!when || dependsOnChildren(field)) return drafts.map(() => !when);
    return lookup.settle(() =>
      drafts.map((draft) =>
        state === 'after' || draft.stored ? lookup.test(field.entity, this.rowOf(draft, state), when) : false,
      ),
    );
  }

  /** Whether each of some fields applies to each of some stored rows. A row without an id does not exist yet. */
  appliesAsStored(fields: readonly FieldInfo[], ids: readonly unknown[]): Promise<Map<FieldInfo, Verdict[]>> {
    const { lookup } = this;
    const verdictsOf = (field: FieldInfo) =>
      ids.map(
        (id) =>
          !isEmpty(id) && lookup.test(field.entity, lookup.find(field.entity, id), whenOf(field) ?? ALL),
      );
    return lookup.settle(() => new Map(fields.map((field) => [field, verdictsOf(field)])));
  }

  /** The drafts whose value of a field has to meet its validators. */
  async toJudge(field: FieldInfo): Promise<Draft[]> {
    if (!whenOf(field)) return this.drafts.filter((draft) => writes(draft, field));
    const [before, after] = [await this.applies(field, 'before'), await this.applies(field)];
    return this.drafts.filter((draft, at) => isToJudge(draft, field, before[at], after[at]));
  }

  /** Complains where a draft changes a reference, or what its `where` reads, and the target does not meet that. */
  async checkWhere(reference: BelongsTo, isMeant: (draft: Draft) => boolean = () => true): Promise<void> {
    const { lookup, drafts } = this;
    if (!drafts.some(isMeant)) return;
    const { field } = reference;
    const [judged, applies] = [new Set(await this.toJudge(field)), await this.applies(field)];
    const isRefused = (draft: Draft, at: number) => {
      const { after, changedFields, problems } = draft;
      if (!isMeant(draft) || (releases.has(draft) && !changedFields.includes(field.name))) return false;
      if (applies[at] === false || isEmpty(after[field.name]) || problems[field.name]) return false;
      // A hidden reference that stays is not the caller's to mend, and whether it is set is not for them to learn.
      if (isHidden(draft, field) && !judged.has(draft)) return false;
      let isConcerned = judged.has(draft);
      const row = this.rowOf(draft, 'after', (name) => (isConcerned ||= changedFields.includes(name)));
      return isAllowedTarget(lookup, reference, row, () => isConcerned) !== true;
    };
    for (const draft of await lookup.settle(() => drafts.filter(isRefused)))
      draft.complain(field.name, [problem('problem.notAllowed')]);
  }

  private rowOf(draft: Draft, state: 'before' | 'after', onRead?: (name: string) => unknown): Values {
    const { entity, stored, after, changedFields } = draft;
    return this.lookup.rowOf(entity, (name) => {
      const field = entity.findField(name);
      if (!field || field.isFormula) return undefined;
      onRead?.(name);
      const isGiven = state === 'after' && changedFields.includes(name);
      if (isHidden(draft, field) && !isGiven) return undefined;
      return (state === 'after' ? after : stored?.row)?.[name] ?? null;
    });
  }

  /** A row that this request has created counts whole, even for a caller who may create it but not read it. */
  private async select(entity: EntityInfo, filter: Filter, names: readonly string[]): Promise<DataRow[]> {
    const { scope } = this;
    const isNew = oneOf('id', scope.caller.isSystem ? [] : [...this.createdOf(entity)]);
    return [
      ...(await selectVisible(scope, entity, and(filter, not(isNew)), names)),
      ...(await selectVisible(scope.asSystem, entity, and(filter, isNew), names)),
    ];
  }
}
