import type { CrudService } from '../../../src/model/CrudService.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { ModelClass } from '../../../src/model/Model.js';
import { checkOptions, QUERY_OPTIONS } from '../../../src/model/Query.js';
import { selectionOf } from '../../../src/model/selectionOf.js';
import { badQuery, quote } from '../../../src/query/EntityError.js';
import { ALL } from '../../../src/query/filter.js';
import { parseOrder, type OrderBy, type Sort } from '../../../src/query/order.js';
import { parseCondition } from '../../../src/query/parseCondition.js';
import { runAction } from './actions/runAction.js';
import { aggregate, AGGREGATES } from './aggregate.js';
import { nextNumber } from './nextNumber.js';
import { plainRow, planOf, versioned, windowOf } from './Plan.js';
import { readLocked } from './readLocked.js';
import { readRows } from './readRows.js';
import type { Scope } from './Scope.js';
import { countRows } from './selectRows.js';
import { deleteByIds, writeRows, type WriteAction } from './writes.js';

interface AnyQuery {
  where?: unknown;
  orderBy?: readonly OrderBy[];
  skip?: number;
  take?: number;
  include?: readonly string[];
  lock?: unknown;
  mergeReferences?: readonly string[];
}

const MOST_SORT_KEYS = 16;

export function sortsOf(entity: EntityInfo, orderBy: readonly (OrderBy | null)[] | null | undefined): Sort[] {
  const keys = [orderBy].flat().filter((key) => key !== null && key !== undefined);
  if (keys.length > MOST_SORT_KEYS) throw badQuery(`orderBy may have at most ${MOST_SORT_KEYS} items.`);
  const sorts = keys.map((key) => parseOrder(entity, key));
  if (sorts.some(({ steps }) => steps.length > MOST_SORT_KEYS))
    throw badQuery(`A path to sort by may have at most ${MOST_SORT_KEYS} steps.`);
  return sorts;
}

const filterOf = (entity: EntityInfo, { where }: AnyQuery) =>
  where === undefined ? ALL : parseCondition(entity, where);

const planFor = (entity: EntityInfo, { include }: AnyQuery = {}) =>
  versioned(planOf(entity, selectionOf(entity, include)));

type Method = (...parameters: never[]) => Promise<unknown>;

/** Inside a hook, a call is watched by that hook. The `database` of one that is over refuses it. */
const watched =
  (scope: Scope, method: Method): Method =>
  (...parameters) => {
    const own = scope.circumstances.hook;
    const hook = own?.isOver ? own : scope.hook;
    return hook ? hook.watch(() => method(...parameters)) : method(...parameters);
  };

/** The service as the app's own code gets it: typed by model class, and with plain rows. */
export function crudService(scope: Scope): CrudService {
  const entityOf = (model: ModelClass, query: object = {}, options: readonly string[] = []) => {
    checkOptions(query, options);
    return scope.core.registry.of(model);
  };
  const writer =
    (action: WriteAction) =>
    async (model: ModelClass, rows: readonly unknown[], options: AnyQuery = {}) => {
      const entity = entityOf(model, options, ['include', 'mergeReferences']);
      const plan = planFor(entity, options);
      return (await writeRows(scope, action, plan, rows, options.mergeReferences)).map((row) =>
        plainRow(plan, row),
      );
    };

  const service: Record<keyof CrudService, Method> = {
    async get(model: ModelClass, query: AnyQuery = {}) {
      const entity = entityOf(model, query, [...QUERY_OPTIONS, 'lock']);
      const { lock = false } = query;
      if (typeof lock !== 'boolean') throw badQuery(`lock must be true or false, not ${quote(lock)}.`);
      const plan = planFor(entity, query);
      const rows = await (lock ? readLocked : readRows)(scope, plan, {
        filter: filterOf(entity, query),
        sorts: sortsOf(entity, query.orderBy),
        window: windowOf(query),
      });
      return rows.map((row) => plainRow(plan, row));
    },
    async count(model: ModelClass, query: AnyQuery = {}) {
      const entity = entityOf(model, query, QUERY_OPTIONS);
      return countRows(scope, entity, filterOf(entity, query));
    },
    async aggregate(model: ModelClass, query: AnyQuery & Parameters<typeof aggregate>[3]) {
      const entity = entityOf(model, query, ['where', ...AGGREGATES]);
      return aggregate(scope, entity, filterOf(entity, query), query);
    },
    create: writer('create'),
    update: writer('update'),
    delete: async (model: ModelClass, ids: readonly unknown[]) => deleteByIds(scope, entityOf(model), ids),
    async run(model: ModelClass, action: string, ids: readonly unknown[], input?: unknown) {
      const plan = planFor(entityOf(model));
      return (await runAction(scope, plan, action, ids, input)).map((row) => plainRow(plan, row));
    },
    nextNumber: (name: unknown) => nextNumber(scope, name),
    transaction: async (model: ModelClass, work: (service: CrudService) => Promise<unknown>) =>
      scope.atomically(entityOf(model), (inside) => inside.hosting(() => work(crudService(inside)))),
  };
  // The types of rows follow from the model classes, which only the caller knows.
  const methods = Object.entries(service).map(([name, method]) => [name, watched(scope, method)]);
  return Object.fromEntries(methods) as CrudService;
}
