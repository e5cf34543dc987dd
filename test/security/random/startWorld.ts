import { attribute, belongsTo, entity, hasMany, Model, UserModel } from 'entity-admin/model';
import { hooks } from 'entity-admin/server';
import { onTestFinished } from 'vitest';
import { openFilters } from '../../support/openFilters.js';
import { startServer } from '../../support/startServer.js';
import {
  CHILDREN,
  fieldsOf,
  type Kind,
  KINDS,
  listOf,
  PARENT,
  type Query,
  type Rule,
  type Tables,
  type Term,
  type Test,
  type User,
  type World,
  type Write,
} from './world.js';

/** The kinds of world that each property is tried in. */
export const VARIANTS = [
  ['group ACLs', {}],
  ['visitor ACLs', { hasVisitorAcls: true }],
  ['server-wide filters', { hasFilters: true }],
] as const;

function toCondition(test: Test, kind: Kind, user: User | undefined): object {
  if (test.is === 'null') return { [test.field]: { isNull: test.isNull } };
  if (test.is === 'not') return { not: toCondition(test.item, kind, user) };
  if (test.is === 'parent') return { [PARENT[kind]!.name]: toCondition(test.item, PARENT[kind]!.kind, user) };
  if (test.is === 'child')
    return { [CHILDREN[kind]!.name]: { some: toCondition(test.item, CHILDREN[kind]!.kind, user) } };
  if (test.is !== 'compare') return { [test.is]: test.items.map((item) => toCondition(item, kind, user)) };
  const values = test.operands.map((it) => ('fixed' in it ? it.fixed : user?.[it.ofUser]));
  return { [test.field]: { [test.comparison]: values.length > 1 ? values : values[0] } };
}

const toRule = (rule: Rule, kind: Kind) =>
  typeof rule === 'boolean' ? rule : (user: User) => toCondition(rule, kind, user);

function declareModels(world: World) {
  const aclsOf = (kind: Kind) =>
    world.acls[kind].map(({ group, hiddenFields, readOnlyFields, mark, ...rules }) => ({
      ...(group === null ? { isVisitorAcl: true } : { group }),
      hiddenFields,
      readOnlyFields,
      ...(mark !== undefined && { actions: { mark: toRule(mark, kind) } }),
      ...Object.fromEntries(Object.entries(rules).map(([action, rule]) => [action, toRule(rule, kind)])),
    }));

  @entity('Person')
  class Person extends UserModel {
    static acls = [{ group: 'Auditor', read: true }];
    @attribute() name?: string;
    @attribute({ type: 'integer' }) level?: number;
  }
  class Item extends Model<number> {
    @attribute() name?: string;
    @attribute({ type: 'integer' }) level?: number;
    @attribute() memo?: string;
  }
  @entity('Team', 'Team', { key: 'integer' })
  class Team extends Item {
    static acls = aclsOf('Team');
    @hasMany(() => Doc, 'teamId') docs: Doc[] = [];
  }
  @entity('Doc', 'Doc', { key: 'integer' })
  class Doc extends Item {
    static acls = aclsOf('Doc');
    @belongsTo(() => Team, { onDelete: 'setNull' }) teamId?: number;
    @hasMany(() => Note, 'docId') notes: Note[] = [];
  }
  @entity('Note', 'Note', { key: 'integer' })
  class Note extends Item {
    static acls = aclsOf('Note');
    @belongsTo(() => Doc, { onDelete: 'cascade' }) docId?: number;
  }
  return { Person, items: { Team, Doc, Note } as Record<Kind, typeof Item> };
}

const columnsOf = (kind: Kind) => ['id', 'owner', ...fieldsOf(kind)];

function toRequest({ kind, conditions, has, order, skip, take }: Query) {
  const [parent, children] = [PARENT[kind], CHILDREN[kind]];
  const pathOf = ({ via, field }: Pick<Term, 'via' | 'field'>) =>
    ({
      own: field,
      has: field,
      parent: `${parent?.name}.${field}`,
      child: `${children?.name}[${field}]`,
      count: `${children?.name}.count`,
    })[via];
  const expression = (term: Term) => ({
    path: pathOf(term),
    comparison: term.comparison,
    ...(term.values[0] !== null && { value: term.values.map(String) }),
  });
  const related = Object.entries({ parent, children }).map(([alias, link]) =>
    link ? `${alias}: ${link.name} { ${columnsOf(link.kind).join(' ')} }` : '',
  );
  const text = `query ($conditions: [[WhereExpressionGraph]], $has: [[HasConditionType]], $orderBy: [OrderByGraph], $skip: Int, $take: Int) {
    rows: ${listOf(kind)}(conditions: $conditions, has: $has, orderBy: $orderBy, skip: $skip, take: $take) {
      ${[...columnsOf(kind), ...related].join(' ')}
    }
    count: count${kind}s(conditions: $conditions, has: $has) { number }
  }`;
  const variables = {
    conditions: conditions.map((terms) =>
      terms.map((term) => ({ ...expression(term), negate: term.negate })),
    ),
    has: has.map((term) => [{ path: children?.name, conditions: [[expression(term)]], negate: term.negate }]),
    orderBy: [{ path: pathOf(order), descending: order.descending }, { path: 'id' }],
    skip,
    take,
  };
  return { text, variables };
}

const outcomeOf = (request: Promise<unknown>): Promise<string> =>
  request.then(
    () => 'done',
    (error) => error.code ?? error.extensions?.code ?? error.message,
  );

/** A real server that holds a drawn world, until the test ends. `extend` may add to the models first. */
export async function startWorld(
  world: World,
  extend?: (items: ReturnType<typeof declareModels>['items']) => void,
) {
  const { Person, items } = declareModels(world);
  extend?.(items);
  const actions = Object.entries(world.whens ?? {}).map(([name, test]) => {
    const [kind, label] = [name as Kind, 'Mark'];
    const model = Object.assign(items[kind], {
      actions: { mark: { label, when: toCondition(test, kind, undefined) } },
    });
    return hooks(model, { actions: { mark: (row) => (row.memo = `${row.memo ?? ''}!`) } });
  });
  const filters = Object.entries(world.filters).map(([kind, test]) => [kind, toRule(test, kind as Kind)]);
  const models = [Person, ...Object.values(items)];
  const app = await startServer({
    models,
    filters: { ...(filters.length > 0 && openFilters(models)), ...Object.fromEntries(filters) },
    hooks: actions,
    permissionsGroup: 'Auditor',
  });
  onTestFinished(app.close);
  await app.system.create(Person, world.users);
  for (const kind of KINDS) await app.system.create(items[kind], world.tables[kind]);
  const [auditor] = await app.system.create(Person, [{ email: 'auditor@example.com', groups: ['Auditor'] }]);

  return {
    ...app,
    items,
    auditor,
    ask(user: User | undefined, query: Query) {
      const { text, variables } = toRequest(query);
      return app.server.execute(text, { user, variables });
    },
    /** Gives `done`, or the code of the refusal. */
    write(user: User | undefined, { action, kind, values }: Write): Promise<string> {
      const isDelete = action === 'delete';
      const argument = isDelete ? `${kind.toLowerCase()}Ids` : listOf(kind);
      const text = `mutation ($rows: [${isDelete ? 'ID' : `${kind}Input`}]) { ${action}${kind}(${argument}: $rows) { id } }`;
      return outcomeOf(
        app.server.execute(text, { user, variables: { rows: [isDelete ? values.id : values] } }),
      );
    },
    /** Like `write`, for any mutation. */
    mutate: (user: User | undefined, field: string): Promise<string> =>
      outcomeOf(app.server.execute(`mutation { ${field} { id } }`, { user })),
    async stored(): Promise<Tables> {
      const rowsOf = async (kind: Kind) =>
        (await app.system.get(items[kind])).map((row) =>
          Object.fromEntries(Object.entries(row).filter(([field]) => columnsOf(kind).includes(field))),
        );
      return { Team: await rowsOf('Team'), Doc: await rowsOf('Doc'), Note: await rowsOf('Note') } as Tables;
    },
  };
}
