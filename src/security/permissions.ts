import type { Id } from '../model/Backend.js';
import type { Action } from './aclsOf.js';

/** A condition as data that can be put into words in any language. */
export type Phrase =
  | { kind: 'always' | 'never' }
  /** A rule that cannot be described without a particular user. */
  | { kind: 'dependsOnUser' }
  | { kind: 'and' | 'or'; items: Phrase[] }
  | { kind: 'not'; item: Phrase }
  /**
   * `subject` is a field's label. `comparison` is one of the protocol's, `isNull`, `isNotNull`, or `within` for a list
   * that has nothing but the values.
   */
  | { kind: 'compare'; subject: string; comparison: string; values: PhraseValue[] }
  /** `subject` is a relation's label. */
  | { kind: 'related'; subject: string; isList: boolean; item: Phrase }
  | { kind: 'count'; subject: string; comparison: string; values: PhraseValue[] };

/** A fixed value as text, the user themself, or the label of one of the user's attributes. */
export type PhraseValue =
  | { kind: 'text'; text: string }
  | { kind: 'user' }
  | { kind: 'userAttribute'; label: string };

/** One ACL in the matrix. Its field lists hold labels. */
export interface AclDescription extends Record<Action, Phrase> {
  /** Null for a visitor ACL. */
  group: string | null;
  updateTo?: Phrase;
  /** By name, the model's own actions that it grants. */
  actions?: Record<string, Phrase>;
  /** The actions that also have to pass a check in code. */
  checks: Action[];
  hiddenFields: string[];
  readOnlyFields: string[];
  grantsGroups: string[];
}

/** One of a model's own actions in the matrix. */
export interface ActionDescription {
  name: string;
  label: string;
  when: Phrase;
}

export interface PermissionMatrix {
  groups: string[];
  /** `scope` is the server-wide filter that is ANDed onto each of the ACLs. */
  entities: { name: string; scope?: Phrase; acls: AclDescription[]; actions?: ActionDescription[] }[];
}

export interface ExplanationQuery {
  /** Absent for a visitor. */
  user?: { entity: string; id: Id };
  entity: string;
  action: Action;
  /** Asks about one of the model's own actions, in place of `action`. */
  actionName?: string;
  /** Absent for `create`. */
  id?: Id;
}

/** Why a user can, or cannot, do something to a row. */
export interface Explanation {
  allowed: boolean;
  /** False where the row cannot be read, which rules out changing it. */
  isReadable: boolean;
  /** False where the server-wide filter leaves the row out. */
  isInScope: boolean;
  /** For an action with a `when`. It is `hidden` where the user may not see all that it reads. */
  when?: { condition: Phrase; outcome: 'holds' | 'fails' | 'hidden' };
  acls: {
    group: string | null;
    outcome: 'notMember' | 'noRule' | 'conditionFails' | 'allows';
    condition: Phrase;
    hasCheck: boolean;
  }[];
}
