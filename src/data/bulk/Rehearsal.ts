import { v4 } from 'uuid';
import { matchFilter, matchKey } from '../../csv/import/matchKey.js';
import type { Pacer } from '../../csv/Pacer.js';
import type { Backend, DataRow, Id, Selection, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { hydrate } from '../../model/hydrate.js';
import { stateOf } from '../../model/ModelState.js';
import { problem } from '../../model/problems.js';
import { validateModel } from '../../model/validateModel.js';
import { validationError } from '../../model/validationError.js';
import { EntityError, type Problem } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { EntityRights } from '../../security/EntityAccess.js';
import { pagesOf } from './pagesOf.js';

type Holders = Map<string | undefined, DataRow>;

/** Foresees what a backend would refuse, as far as a client can: rights, validators, references and unique values. */
export class Rehearsal {
  /** Who holds each key and unique value after the rows that have passed so far. */
  private readonly claimed = new Map<FieldInfo, Holders>();
  private lastKey = 0;

  constructor(
    private readonly backend: Backend,
    private readonly entity: EntityInfo,
    private readonly rights: EntityRights,
    private readonly pacer: Pacer,
  ) {}

  /** Gives for each row a refusal, or its id. A new row that brings none gets one that stands in for it. */
  async judge(action: 'create' | 'update', rows: readonly Values[]): Promise<(Id | EntityError)[]> {
    const { entity } = this;
    const valuesOf = ({ name }: FieldInfo) => rows.map((row) => row[name]);
    const stored = await this.find(entity.idField, valuesOf(entity.idField), { withRights: true });
    const holders = new Map<FieldInfo, Holders>();
    const targets = new Map<FieldInfo, Holders>();
    for (const field of entity.fields) {
      if (field.reference)
        targets.set(field, await this.find(field.reference.target.idField, valuesOf(field)));
      if (field.constraints.unique && field.attribute?.when === undefined)
        holders.set(field, await this.find(field, valuesOf(field)));
    }
    if (action === 'create') holders.set(entity.idField, stored);

    const outcomes: (Id | EntityError)[] = [];
    for (const row of rows) {
      await this.pacer.pause();
      // A row that only this rehearsal has created is not stored.
      const before =
        action === 'update'
          ? (stored.get(matchKey(entity.idField, row.id)) ?? ({ id: row.id } as DataRow))
          : undefined;
      const isAllowed =
        action === 'create' ? this.rights.create : (before?._can?.update ?? this.rights.update);
      if (!isAllowed) {
        const { message, ...reason } = problem(
          action === 'create' ? 'problem.mayNotCreate' : 'problem.mayNotUpdate',
          { entity: entity.label },
        );
        outcomes.push(new EntityError('FORBIDDEN', message, { reason }));
        continue;
      }
      const id =
        (row.id as Id | undefined) ??
        (entity.idField.type.isWhole ? (entity.idField.coerce(--this.lastKey) as Id) : v4());
      const problems = await this.validate(row, before);
      for (const [field, found] of targets) {
        const key = matchKey(field, row[field.name]);
        const isNew =
          field.reference?.target === entity &&
          (key === matchKey(field, id) || this.claimsOn(entity.idField).has(key));
        if (key !== undefined && !found.has(key) && !isNew)
          problems[field.name] ??= [problem('problem.reference')];
      }
      for (const [field, found] of holders) {
        const key = matchKey(field, row[field.name]);
        const holder = this.claimsOn(field).get(key) ?? found.get(key);
        if (holder && (!before || holder.id !== id)) problems[field.name] ??= [problem('problem.unique')];
      }
      const isGood = Object.keys(problems).length === 0;
      if (isGood) this.claim({ ...row, id }, [...holders.keys()]);
      outcomes.push(isGood ? id : validationError(entity, problems));
    }
    return outcomes;
  }

  private async validate(row: Values, before: DataRow | undefined): Promise<Record<string, Problem[]>> {
    const { entity, rights } = this;
    const model = before ? hydrate(entity, before) : new entity.modelClass();
    const state = stateOf(model);
    for (const [name, value] of Object.entries(row)) state.set(name, value ?? undefined);
    const { readOnlyFields, hiddenFields } = before?._can ?? rights;
    const locked = before ? [...readOnlyFields, ...hiddenFields] : rights.lockedOnCreate;
    const names = entity.fields
      .map(({ name }) => name)
      .filter((name) => name in row || (!before && !locked.includes(name)));
    await validateModel(model, names);
    const found = names.map((name): [string, Problem[]] => [
      name,
      locked.includes(name)
        ? [problem('problem.mayNotSet', { field: entity.field(name).label })]
        : [...state.problemsOf(name)],
    ]);
    return Object.fromEntries(found.filter(([, list]) => list.length > 0));
  }

  private claimsOn(field: FieldInfo): Holders {
    const claims = this.claimed.get(field) ?? new Map<string | undefined, DataRow>();
    this.claimed.set(field, claims);
    return claims;
  }

  private claim(row: DataRow, fields: readonly FieldInfo[]): void {
    for (const field of fields) {
      if (!isEmpty(row[field.name]))
        this.claimsOn(field).set(matchKey(field, row[field.name]), { id: row.id });
    }
  }

  private async find(
    field: FieldInfo,
    values: unknown[],
    select: Selection = { fields: [field.name] },
  ): Promise<Holders> {
    const found: Holders = new Map();
    const filter = matchFilter(field, values);
    if (filter.kind === 'constant') return found;
    for await (const page of pagesOf(this.backend, field.entity, {
      filter,
      select,
      signal: this.pacer.signal,
    })) {
      for (const row of page) found.set(matchKey(field, row[field.name]), row);
    }
    return found;
  }
}
