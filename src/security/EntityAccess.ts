import type { RowRights, Values } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { STAMPS } from '../model/reservedNames.js';
import { ALL, and, isNone, or, type Filter } from '../query/filter.js';
import type { Principal } from './aclsOf.js';
import type { Grant } from './Grant.js';

/** Whether a condition of a grant holds for the row in question. */
export type Holds = (condition: Filter) => boolean;

/** What a user may do to some rows of an entity. Screens use it before they have a row. */
export interface EntityRights {
  read: boolean;
  create: boolean;
  update: boolean;
  delete: boolean;
  /** Hidden on every row. */
  hiddenFields: string[];
  /** Changeable on no row. */
  readOnlyFields: string[];
  /** Not to be set on a new row. */
  lockedOnCreate: string[];
  grantsGroups: string[];
  /** The names of the model's actions that may be run on some rows. */
  actions?: string[];
}

export const groupsOf = (row: Values | undefined): readonly string[] =>
  (row?.groups as string[] | null | undefined) ?? [];

/** One user's access to one entity: the grants that apply, and what follows from them. */
export class EntityAccess {
  /** The rows that may be read. */
  readonly read: Filter;
  private readonly readers: readonly Grant[];

  constructor(
    readonly entity: EntityInfo,
    readonly user: Principal | undefined,
    readonly grants: readonly Grant[],
  ) {
    this.readers = grants.filter((grant) => !isNone(grant.read));
    this.read = or(...this.readers.map((grant) => grant.read));
  }

  /** The rows, among the readable ones, on which a field or to-many relation shows. A formula needs its inputs to. */
  visible(name: string): Filter {
    const shown = (each: string) => {
      const showing = this.readers.filter((grant) => !grant.hidden.has(each));
      return showing.length === this.readers.length ? ALL : or(...showing.map((grant) => grant.read));
    };
    const inputs = this.entity.findField(name)?.formula?.inputs;
    return inputs ? and(shown(name), ...inputs.map(shown)) : shown(name);
  }

  /** The conditions that `hiddenOn` asks about. */
  get visibilityConditions(): Filter[] {
    return this.readers.length > 1 && this.readers.some((grant) => grant.hidden.size > 0)
      ? this.readers.map((grant) => grant.read)
      : [];
  }

  /** The conditions that `rightsOn` asks about. */
  get rightsConditions(): Filter[] {
    return [...this.visibilityConditions, ...this.grants.flatMap((grant) => [grant.update, grant.delete])];
  }

  /** The hidden fields of a readable row. */
  hiddenOn(holds: Holds): string[] {
    const [first, ...others] =
      this.visibilityConditions.length > 0 ? this.readers.filter((grant) => holds(grant.read)) : this.readers;
    const hidden = [...(first?.hidden ?? [])].filter((name) =>
      others.every((grant) => grant.hidden.has(name)),
    );
    for (const { name, formula } of this.entity.formulaFields) {
      if (!hidden.includes(name) && formula?.inputs.some((input) => hidden.includes(input)))
        hidden.push(name);
    }
    return hidden;
  }

  isSelf(row: Values): boolean {
    return this.entity.isUser && this.user?.id !== undefined && String(row.id) === String(this.user.id);
  }

  /** Whether a grant may change a field of a stored row. For `groups`, `mayGrant` also has a say. */
  mayChange(grant: Grant, name: string, row: Values): boolean {
    if (grant.locked.has(name) || grant.kept.includes(name)) return false;
    if (!this.entity.isUser) return true;
    const { grantsGroups } = grant.acl;
    if (name === 'groups') return (grantsGroups?.length ?? 0) > 0;
    if (name !== 'email' && name !== 'password') return true;
    // Whoever can set these can sign in as that user. One's own password changes only with the current one.
    return this.isSelf(row)
      ? name === 'email'
      : grantsGroups !== undefined && this.mayGrant(grant, groupsOf(row));
  }

  mayGrant(grant: Grant, groups: readonly string[]): boolean {
    return groups.every((group) => grant.acl.grantsGroups?.includes(group));
  }

  /** An ACL with `grantsGroups` deletes only users whose groups are all among them. */
  mayDelete(grant: Grant, row: Values, holds: Holds): boolean {
    return holds(grant.delete) && (!grant.acl.grantsGroups || this.mayGrant(grant, groupsOf(row)));
  }

  /** What may be done to a readable row. A user's row needs its `id` and `groups`. */
  rightsOn(row: Values, holds: Holds): RowRights {
    const hiddenFields = this.hiddenOn(holds);
    const updaters = this.grants.filter((grant) => !isNone(grant.updateTo) && holds(grant.update));
    const isLocked = (name: string) =>
      updaters.length > 0 && !updaters.some((grant) => this.mayChange(grant, name, row));
    return {
      update: updaters.length > 0,
      delete: this.grants.some((grant) => this.mayDelete(grant, row, holds)),
      readOnlyFields: this.ownNames.filter((name) => isLocked(name) && !hiddenFields.includes(name)),
      hiddenFields,
    };
  }

  get rights(): EntityRights {
    const able = (rule: 'create' | 'update' | 'delete') =>
      this.grants.filter((grant) => !isNone(grant[rule]));
    const lockedFor = (grants: Grant[], isStored: boolean) =>
      this.ownNames.filter((name) =>
        grants.every(
          (grant) =>
            grant.locked.has(name) ||
            (isStored && grant.kept.includes(name)) ||
            (this.entity.isUser && name === 'groups' && !grant.acl.grantsGroups?.length),
        ),
      );
    const read = this.readers.length > 0;
    const updaters = able('update').filter((grant) => !isNone(grant.updateTo));
    return {
      read,
      create: able('create').length > 0,
      update: read && updaters.length > 0,
      delete: read && able('delete').length > 0,
      hiddenFields: this.entity.members.map(({ name }) => name).filter((name) => isNone(this.visible(name))),
      readOnlyFields: lockedFor(updaters, true),
      lockedOnCreate: lockedFor(able('create'), false),
      grantsGroups: [
        ...new Set([...able('create'), ...updaters].flatMap((grant) => grant.acl.grantsGroups ?? [])),
      ],
    };
  }

  private get ownNames(): string[] {
    return this.entity.members
      .map(({ name }) => name)
      .filter((name) => name !== 'id' && !STAMPS.includes(name));
  }
}
