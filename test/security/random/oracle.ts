// The access rules worked out naively over arrays. It imports nothing of the product.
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
  type User,
  type Value,
  type World,
  type Write,
} from './world.js';

const parentOf = (tables: Tables, kind: Kind, row: Row) =>
  tables[PARENT[kind]!.kind].find(({ id }) => id === row[PARENT[kind]!.key]);

export const childrenOf = (tables: Tables, kind: Kind, row: Row) =>
  tables[CHILDREN[kind]!.kind].filter((child) => child[CHILDREN[kind]!.key] === row.id);

function compare(value: Value, comparison: Comparison, values: Value[]): boolean {
  if (comparison === 'equal' || comparison === 'in') return values.includes(value);
  if (comparison === 'notEqual' || comparison === 'notIn') return !values.includes(value);
  return value !== null && (comparison === 'greaterThan' ? value > values[0]! : value <= values[0]!);
}

export class Oracle {
  constructor(
    private readonly world: World,
    private readonly user: User | undefined,
  ) {}

  private lacksValue(test: Test): boolean {
    if (test.is === 'compare') return test.operands.some((it) => this.valueOf(it) === null);
    if ('item' in test) return this.lacksValue(test.item);
    return 'items' in test && test.items.some((item) => this.lacksValue(item));
  }

  private valueOf(operand: Operand): Value {
    return 'fixed' in operand ? operand.fixed : (this.user?.[operand.ofUser] ?? null);
  }

  holds(rule: Rule, kind: Kind, row: Row): boolean {
    if (typeof rule === 'boolean') return rule;
    const { tables } = this.world;
    switch (rule.is) {
      case 'null':
        return (row[rule.field] === null) === rule.isNull;
      case 'and':
        return rule.items.every((item) => this.holds(item, kind, row));
      case 'or':
        return rule.items.some((item) => this.holds(item, kind, row));
      case 'not':
        return !this.lacksValue(rule) && !this.holds(rule.item, kind, row);
      case 'parent': {
        const parent = parentOf(tables, kind, row);
        return !!parent && this.holds(rule.item, PARENT[kind]!.kind, parent);
      }
      case 'child':
        return childrenOf(tables, kind, row).some((child) =>
          this.holds(rule.item, CHILDREN[kind]!.kind, child),
        );
      case 'compare': {
        if (this.lacksValue(rule)) return false;
        const values = rule.operands.map((it) => this.valueOf(it));
        return row[rule.field] !== null && compare(row[rule.field]!, rule.comparison, values);
      }
    }
  }

  aclsOf(kind: Kind): AclSpec[] {
    return this.world.acls[kind].filter(({ group }) => group === null || this.user?.groups.includes(group));
  }

  private allows(rule: Rule, kind: Kind, row: Row): boolean {
    return this.holds(this.world.filters[kind] ?? true, kind, row) && this.holds(rule, kind, row);
  }

  /** Undefined for a row that may not be read. */
  hiddenOn(kind: Kind, row: Row): string[] | undefined {
    const readers = this.aclsOf(kind).filter((acl) => this.allows(acl.read, kind, row));
    if (readers.length === 0) return undefined;
    return fieldsOf(kind).filter((field) => readers.every((acl) => acl.hiddenFields.includes(field)));
  }

  /** The database as the user knows it: without unreadable rows, and with null for what is hidden. */
  view(): Tables {
    const seen = (kind: Kind) =>
      this.world.tables[kind].flatMap((row) => {
        const hidden = this.hiddenOn(kind, row);
        return hidden ? [{ ...row, ...Object.fromEntries(hidden.map((field) => [field, null])) }] : [];
      });
    return Object.fromEntries(KINDS.map((kind) => [kind, seen(kind)])) as Tables;
  }

  /** A query is answered from the view alone. */
  answer({ kind, conditions, has, order, skip, take }: Query) {
    const view = this.view();
    const valueOf = (row: Row, { via, field }: Pick<Term, 'via' | 'field'>) =>
      via === 'count'
        ? childrenOf(view, kind, row).length
        : ((via === 'parent' ? parentOf(view, kind, row) : row)?.[field] ?? null);
    const matches = (row: Row, term: Term) =>
      term.negate !==
      (term.via === 'child' || term.via === 'has'
        ? childrenOf(view, kind, row).some((child) =>
            compare(child[term.field]!, term.comparison, term.values),
          )
        : compare(valueOf(row, term), term.comparison, term.values));
    const all = [...conditions, ...has.map((term) => [term])];
    const rows = view[kind]
      .filter((row) => all.every((terms) => terms.some((term) => matches(row, term))))
      .toSorted((a, b) => {
        const [x, y] = [valueOf(a, order), valueOf(b, order)];
        const sign = x === y ? 0 : x === null ? -1 : y === null ? 1 : x < y ? -1 : 1;
        return (order.descending ? -sign : sign) || Number(a.id) - Number(b.id);
      });
    const withRelated = (row: Row) => ({
      ...row,
      ...(PARENT[kind] && { parent: parentOf(view, kind, row) ?? null }),
      ...(CHILDREN[kind] && { children: childrenOf(view, kind, row) }),
    });
    return { rows: rows.slice(skip, skip + take).map(withRelated), count: { number: rows.length } };
  }

  private mayStore(kind: Kind, before: Row | undefined, after: Row, changed: string[]): boolean {
    const link = PARENT[kind];
    if (link && changed.includes(link.key) && after[link.key] !== null) {
      const parent = parentOf(this.world.tables, kind, after);
      if (!parent || !this.hiddenOn(link.kind, parent)) return false;
    }
    return this.aclsOf(kind).some(
      (acl) =>
        changed.every((field) => !acl.hiddenFields.includes(field) && !acl.readOnlyFields.includes(field)) &&
        (before
          ? this.allows(acl.update, kind, before) && this.allows(acl.updateTo ?? acl.update, kind, after)
          : this.allows(acl.create, kind, after)),
    );
  }

  /** The tables after a write, or why it is not done. */
  outcome({ action, kind, values }: Write): Tables | 'absent' | 'refused' {
    const { tables } = this.world;
    const given = Object.keys(values).filter((field) => field !== 'id');
    if (action === 'create') {
      const empty = Object.fromEntries(fieldsOf(kind).map((field) => [field, null]));
      const row = { ...empty, ...values, owner: this.user?.id ?? null };
      const changed = given.filter((field) => values[field] !== null);
      return this.mayStore(kind, undefined, row, changed)
        ? { ...tables, [kind]: [...tables[kind], row] }
        : 'refused';
    }
    const before = tables[kind].find(({ id }) => id === values.id);
    const hidden = before && this.hiddenOn(kind, before);
    if (!before || !hidden) return 'absent';
    if (action === 'delete') return this.afterDelete(kind, before);
    const after = { ...before, ...values };
    const changed = given.filter((field) => values[field] !== before[field] || hidden.includes(field));
    if (!this.mayStore(kind, before, after, changed)) return 'refused';
    return { ...tables, [kind]: tables[kind].map((row) => (row === before ? after : row)) };
  }

  /** False for a rule that no row can meet, as it needs a value that the user lacks. */
  private canHold(rule: Rule): boolean {
    if (typeof rule === 'boolean') return rule;
    if (rule.is === 'parent' || rule.is === 'child') return this.canHold(rule.item);
    if (!('items' in rule)) return !this.lacksValue(rule);
    return rule.items[rule.is === 'and' ? 'every' : 'some']((item) => this.canHold(item));
  }

  /** Whether the user sees every field and every parent that a test reads of a readable row. */
  private seesInputs(test: Test, kind: Kind, row: Row): boolean {
    const { tables } = this.world;
    const hidden = this.hiddenOn(kind, row)!;
    if ('field' in test) return !hidden.includes(test.field);
    if ('items' in test) return test.items.every((item) => this.seesInputs(item, kind, row));
    if (test.is === 'not') return this.seesInputs(test.item, kind, row);
    if (test.is === 'child') {
      const { kind: childKind, key } = CHILDREN[kind]!;
      const showsAny = this.aclsOf(childKind).some(
        (acl) => this.canHold(acl.read) && !acl.hiddenFields.includes(key),
      );
      if (!showsAny || !this.canHold(this.world.filters[childKind] ?? true)) return false;
      return childrenOf(tables, kind, row)
        .filter((child) => this.hiddenOn(childKind, child)?.includes(key) === false)
        .every((child) => this.seesInputs(test.item, childKind, child));
    }
    const { kind: parentKind, key } = PARENT[kind]!;
    const parent = parentOf(tables, kind, row);
    if (hidden.includes(key)) return false;
    return !parent || (!!this.hiddenOn(parentKind, parent) && this.seesInputs(test.item, parentKind, parent));
  }

  /** What becomes of running a kind's action on a row. */
  actionOutcome(kind: Kind, row: Row): 'absent' | 'forbidden' | 'hidden' | 'notNow' | 'done' {
    const when = this.world.whens![kind];
    if (!this.hiddenOn(kind, row)) return 'absent';
    if (!this.aclsOf(kind).some((acl) => this.allows(acl.mark ?? false, kind, row))) return 'forbidden';
    if (!this.seesInputs(when, kind, row)) return 'hidden';
    const tables = this.view();
    const seen = tables[kind].find(({ id }) => id === row.id)!;
    const seemsReady = new Oracle({ ...this.world, tables }, this.user).holds(when, kind, seen);
    return seemsReady && this.holds(when, kind, row) ? 'done' : 'notNow';
  }

  /** The tables after a child is marked `_delete` in a parent that the user may update. */
  afterNestedDelete(kind: Kind, parent: Row, child: Row): Tables | 'refused' {
    const { kind: childKind, key } = CHILDREN[kind]!;
    const isShown = child[key] === parent.id && this.hiddenOn(childKind, child)?.includes(key) === false;
    // To the user, any other row has gone already.
    return isShown ? this.afterDelete(childKind, child) : this.world.tables;
  }

  private afterDelete(kind: Kind, row: Row): Tables | 'refused' {
    const { tables } = this.world;
    if (!this.aclsOf(kind).some((acl) => this.allows(acl.delete, kind, row))) return 'refused';
    const next = { ...tables, [kind]: tables[kind].filter((other) => other !== row) };
    if (kind === 'Note') return next;
    const children = childrenOf(tables, kind, row);
    const knockOn = ({ id }: Row): Write =>
      kind === 'Doc'
        ? { action: 'delete', kind: 'Note', values: { id: id! } }
        : { action: 'update', kind: 'Doc', values: { id: id!, teamId: null } };
    if (children.some((child) => typeof this.outcome(knockOn(child)) === 'string')) return 'refused';
    return kind === 'Doc'
      ? { ...next, Note: tables.Note.filter((note) => !children.includes(note)) }
      : { ...next, Doc: tables.Doc.map((doc) => (children.includes(doc) ? { ...doc, teamId: null } : doc)) };
  }
}
