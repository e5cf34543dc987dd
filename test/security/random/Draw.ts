import { createHash } from 'node:crypto';
import { Dice } from '../../../example/server/seed/Dice.js';
import {
  type AclSpec,
  CHILDREN,
  type Comparison,
  fieldsOf,
  type Kind,
  KINDS,
  type Operand,
  PARENT,
  type Query,
  type Row,
  type Rule,
  type Tables,
  type Term,
  type Test,
  type World,
  type Write,
} from './world.js';

const NAMES = ['a', 'b', 'c'];
const GROUPS = Array.from({ length: 16 }, (_, at) => `G${at}`);
const COMPARISONS: Comparison[] = ['equal', 'notEqual', 'in', 'notIn', 'greaterThan', 'lessThanOrEqual'];

/** Random rules, rows, queries and writes, the same on every run. Few values, so that they often meet. */
export class Draw extends Dice {
  private lastId = 0;

  /** The seed, with SECURITY_SEED where that is set, decides how far into the dice's sequence to start. */
  constructor(seed: string) {
    super();
    const start = createHash('sha256')
      .update(`${seed}${process.env.SECURITY_SEED ?? ''}`)
      .digest()
      .readUInt16BE();
    for (let skipped = 0; skipped < start * 16; skipped++) this.chance(0);
  }

  private times<T>(min: number, max: number, make: () => T): T[] {
    return Array.from({ length: this.between(min, max) }, make);
  }

  private fixed(field: string) {
    return field === 'level' ? this.between(0, 3) : this.pick(NAMES);
  }

  private comparing<T>(field: string, operand: () => T) {
    const comparison = this.pick(field === 'level' ? COMPARISONS : COMPARISONS.slice(0, 4));
    return { field, comparison, items: /in$/i.test(comparison) ? [operand(), operand()] : [operand()] };
  }

  private test(kind: Kind, depth: number): Test {
    const is = this.pick(
      depth ? (['leaf', 'and', 'or', 'not', 'parent', 'child'] as const) : ['leaf' as const],
    );
    if (is === 'and' || is === 'or') return { is, items: this.times(2, 2, () => this.test(kind, depth - 1)) };
    if (is === 'not') return { is, item: this.test(kind, depth - 1) };
    const link = is === 'parent' ? PARENT[kind] : CHILDREN[kind];
    if (is !== 'leaf' && link) return { is, item: this.test(link.kind, depth - 1) };
    if (this.chance(15)) {
      const field = this.pick(fieldsOf(kind).filter((name) => name !== 'memo'));
      return { is: 'null', field, isNull: this.chance(40) };
    }
    if (this.chance(10))
      return { is: 'compare', field: 'owner', comparison: 'equal', operands: [{ ofUser: 'id' }] };
    const field = this.pick(['name', 'level'] as const);
    const { comparison, items } = this.comparing(field, (): Operand => ({ fixed: this.fixed(field) }));
    const operands = items.length === 1 && this.chance(50) ? [{ ofUser: field }] : items;
    return { is: 'compare', field, comparison, operands };
  }

  private rule(kind: Kind): Rule {
    return this.chance(35) ? this.chance(65) : this.test(kind, 3);
  }

  private acl(kind: Kind, group: string | null): AclSpec {
    const fields = (percent: number) => fieldsOf(kind).filter(() => this.chance(percent));
    // A visitor rule that always holds would drown out every other.
    const rule = () => (group ? this.rule(kind) : this.test(kind, 1));
    return {
      group,
      read: rule(),
      create: rule(),
      update: rule(),
      ...(group && this.chance(20) && { updateTo: rule() }),
      delete: rule(),
      hiddenFields: fields(25),
      readOnlyFields: fields(15),
    };
  }

  value(tables: Tables, kind: Kind, field: string) {
    if (this.chance(20)) return null;
    return field === PARENT[kind]?.key
      ? (this.pick(tables[PARENT[kind].kind])?.id ?? null)
      : this.fixed(field);
  }

  row(tables: Tables, kind: Kind): Row {
    const values = fieldsOf(kind).map((field) => [field, this.value(tables, kind, field)]);
    return { id: ++this.lastId, ...Object.fromEntries(values) };
  }

  world({ hasVisitorAcls = false, hasFilters = false }): World {
    const groups = hasVisitorAcls ? [...GROUPS, null] : GROUPS;
    const aclsOf = (kind: Kind) =>
      groups.flatMap((group) => this.times(1, group ? 2 : 1, () => this.acl(kind, group)));
    const filterOf = (kind: Kind): Test => ({ is: 'or', items: this.times(3, 3, () => this.test(kind, 1)) });
    const tables: Tables = { Team: [], Doc: [], Note: [] };
    for (const [at, kind] of KINDS.entries())
      tables[kind] = this.times(8 + at * 6, 8 + at * 6, () => ({ ...this.row(tables, kind), owner: null }));
    const users = Array.from({ length: 24 }, (_, at) => ({
      id: this.id(),
      email: `user${at}@example.com`,
      name: this.chance(30) ? null : this.pick(NAMES),
      level: this.chance(30) ? null : this.between(0, 3),
      groups: this.some(GROUPS, this.between(1, 2)),
    }));
    return {
      acls: { Team: aclsOf('Team'), Doc: aclsOf('Doc'), Note: aclsOf('Note') },
      filters: hasFilters ? { Doc: filterOf('Doc'), Note: filterOf('Note') } : {},
      users,
      tables,
    };
  }

  /** Gives a world's kinds an action each. Its `when` knows no user. */
  withActions(world: World): World {
    const when = (kind: Kind): Test => {
      const test = this.test(kind, 2);
      return JSON.stringify(test).includes('ofUser') ? when(kind) : test;
    };
    for (const kind of KINDS)
      for (const acl of world.acls[kind])
        if (this.chance(80)) acl.mark = acl.group ? this.rule(kind) : this.test(kind, 1);
    return { ...world, whens: { Team: when('Team'), Doc: when('Doc'), Note: when('Note') } };
  }

  /** Undefined is a visitor. */
  user({ users }: World) {
    return this.chance(5) ? undefined : this.pick(users);
  }

  private term(via: Term['via']): Term {
    const field = via === 'count' ? 'level' : this.pick(['name', 'level', 'memo']);
    const { comparison, items } = this.comparing(field, () => this.fixed(field));
    const asksForNull = via !== 'count' && /^(e|notE)qual$/.test(comparison) && this.chance(25);
    return { via, field, comparison, values: asksForNull ? [null] : items, negate: this.chance(30) };
  }

  query(): Query {
    const kind = this.pick(KINDS);
    const toOne = PARENT[kind] ? (['own', 'parent'] as const) : (['own'] as const);
    const ways = [...toOne, ...(CHILDREN[kind] ? (['child', 'count'] as const) : [])];
    return {
      kind,
      conditions: this.times(0, 2, () => this.times(1, 2, () => this.term(this.pick(ways)))),
      has: CHILDREN[kind] && this.chance(20) ? [this.term('has')] : [],
      order: { via: this.pick(toOne), field: this.pick(['name', 'level']), descending: this.chance(50) },
      skip: this.chance(25) ? 1 : 0,
      take: this.between(3, 30),
    };
  }

  write(tables: Tables): Write {
    const kind = this.pick(KINDS);
    const stored = this.pick(tables[kind]);
    const action = stored ? this.pick(['create', 'update', 'update', 'update', 'delete'] as const) : 'create';
    if (action === 'delete') return { action, kind, values: { id: stored.id! } };
    const row = this.row(tables, kind);
    const given = fieldsOf(kind).filter(() => this.chance(action === 'create' ? 65 : 35));
    const valueOf = (field: string) => (action === 'update' && this.chance(30) ? stored : row)[field];
    const values = Object.fromEntries(given.map((field) => [field, valueOf(field)]));
    return { action, kind, values: { ...values, id: action === 'create' ? row.id : stored.id } };
  }
}
