// The shape of the random tests' data and rules, as plain values that owe nothing to the product.

export type Kind = 'Team' | 'Doc' | 'Note';
export type Value = string | number | null;
export type Row = Record<string, Value>;
export type Tables = Record<Kind, Row[]>;

export const KINDS: Kind[] = ['Team', 'Doc', 'Note'];

interface Link {
  name: string;
  kind: Kind;
  key: string;
}

/** A team has docs, which lose their team when it goes. A doc has notes, which go with it. */
export const PARENT: Partial<Record<Kind, Link>> = {
  Doc: { name: 'team', kind: 'Team', key: 'teamId' },
  Note: { name: 'doc', kind: 'Doc', key: 'docId' },
};
export const CHILDREN: Partial<Record<Kind, Link>> = {
  Team: { name: 'docs', kind: 'Doc', key: 'teamId' },
  Doc: { name: 'notes', kind: 'Note', key: 'docId' },
};

/** No rule looks at `memo`. */
export const fieldsOf = (kind: Kind) => [
  'name',
  'level',
  'memo',
  ...(PARENT[kind] ? [PARENT[kind].key] : []),
];
export const listOf = (kind: Kind) => `${kind.toLowerCase()}s`;

/** `name` and `level` may be missing. */
export interface User {
  id: string;
  email: string;
  name: string | null;
  level: number | null;
  groups: string[];
}

export type Comparison = 'equal' | 'notEqual' | 'greaterThan' | 'lessThanOrEqual' | 'in' | 'notIn';
export type Operand = { fixed: string | number } | { ofUser: 'id' | 'name' | 'level' };

export type Test =
  | { is: 'compare'; field: string; comparison: Comparison; operands: Operand[] }
  | { is: 'null'; field: string; isNull: boolean }
  | { is: 'and' | 'or'; items: Test[] }
  | { is: 'not'; item: Test }
  | { is: 'parent'; item: Test }
  | { is: 'child'; item: Test };

export type Rule = Test | boolean;

export interface AclSpec {
  /** Null for a visitor ACL. */
  group: string | null;
  read: Rule;
  create: Rule;
  update: Rule;
  updateTo?: Rule;
  delete: Rule;
  /** The rule for the action that `World.whens` describes. */
  mark?: Rule;
  hiddenFields: string[];
  readOnlyFields: string[];
}

export interface World {
  acls: Record<Kind, AclSpec[]>;
  filters: Partial<Record<Kind, Test>>;
  /** Gives each kind an action, which sets `memo`, with this `when`. */
  whens?: Record<Kind, Test>;
  users: User[];
  tables: Tables;
}

/** One condition of a query, with the way from the queried row to the field. */
export interface Term {
  via: 'own' | 'parent' | 'child' | 'has' | 'count';
  field: string;
  comparison: Comparison;
  values: Value[];
  negate: boolean;
}

export interface Query {
  kind: Kind;
  /** OR inside an inner list, AND between the lists. */
  conditions: Term[][];
  has: Term[];
  order: { via: 'own' | 'parent'; field: string; descending: boolean };
  skip: number;
  take: number;
}

export interface Write {
  action: 'create' | 'update' | 'delete';
  kind: Kind;
  /** With its `id`. */
  values: Row;
}
