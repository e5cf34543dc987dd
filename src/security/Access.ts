import type { RowRights, Values } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { evaluate } from '../query/evaluate.js';
import { ALL, NONE, type Filter } from '../query/filter.js';
import { parseCondition } from '../query/parseCondition.js';
import { aclsOf, appliesTo, type AnyAcl, type Principal, type RuleName } from './aclsOf.js';
import { EntityAccess } from './EntityAccess.js';
import { grantOf, type Bounds } from './Grant.js';

export interface AccessOptions {
  /** A condition that is ANDed onto every rule of an entity, such as its tenant. */
  scopeOf?: (entity: EntityInfo, user: Principal | undefined) => unknown;
  boundsOf?: (entity: EntityInfo) => Bounds | undefined;
  /** Hears of a rule that threw for a signed-in user. Such a rule allows nothing. */
  onError?: (error: Error) => void;
}

/** One user's access to every entity. Rules are run once, on first use. */
export class Access {
  private readonly entities = new Map<EntityInfo, EntityAccess>();

  constructor(
    readonly user: Principal | undefined,
    /** @internal */
    readonly options: AccessOptions = {},
  ) {}

  to(entity: EntityInfo): EntityAccess {
    let access = this.entities.get(entity);
    if (!access) {
      const { user } = this;
      const scope = this.scopeOf(entity);
      const resolve = (acl: AnyAcl, name: RuleName) =>
        this.run(entity, `${name} rule`, () => {
          const rule = acl[name];
          return typeof rule === 'function' ? rule.call(acl, user) : rule;
        });
      const grants = aclsOf(entity)
        .filter((acl) => appliesTo(acl, user))
        .map((acl) => grantOf(entity, acl, scope, resolve, this.options.boundsOf?.(entity)));
      this.entities.set(entity, (access = new EntityAccess(entity, user, grants)));
    }
    return access;
  }

  /** The server-wide filter, which is part of every grant. */
  scopeOf(entity: EntityInfo): Filter {
    const { scopeOf } = this.options;
    return scopeOf ? this.run(entity, 'filter', () => scopeOf(entity, this.user)) : ALL;
  }

  /**
   * A row's rights from its loaded values, for a backend that does not report them. A condition on data that is
   * not loaded is taken to hold, and the backend has the last word.
   */
  estimateRights(entity: EntityInfo, row: Values): RowRights {
    return this.to(entity).rightsOn(row, (condition) => evaluate(condition, row, entity) ?? true);
  }

  /** @internal What a rule says for this user. One that throws allows nothing. */
  run(entity: EntityInfo, what: string, rule: () => unknown): Filter {
    try {
      return parseCondition(entity, rule());
    } catch (cause) {
      // A rule that reads `user.id` means "nothing" for a visitor, and that is no fault.
      if (this.user)
        this.options.onError?.(
          new Error(`A ${what} of ${entity.name} failed, so it allows nothing.`, { cause }),
        );
      return NONE;
    }
  }
}
