import { GraphQLBoolean, GraphQLID, GraphQLInt, GraphQLObjectType, GraphQLString } from 'graphql';
import type { Id } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { lowerFirst } from '../../../src/model/naming.js';
import { and, oneOf, type Filter } from '../../../src/query/filter.js';
import { parseWire } from '../../../src/query/parseWire.js';
import type { WireFilters } from '../../../src/query/wire.js';
import { withIds } from '../../../src/query/withIds.js';
import { entityNamed } from '../service/permissions.js';
import { planOf } from '../service/Plan.js';
import { readRows } from '../service/readRows.js';
import type { Scope } from '../service/Scope.js';
import { selectRows } from '../service/selectRows.js';
import { watchChanges } from '../service/watchChanges.js';
import type { Context } from './Context.js';
import type { EntityTypes, Field } from './EntityTypes.js';
import { planRows } from './planSelection.js';
import { FILTER_ARGUMENTS, listOf, required, typed } from './sharedTypes.js';

/** Each event is read as the user is now, so that a change of their groups or the end of their session counts at once. */
async function renewed(context: Context): Promise<Scope> {
  return (context.scope = (await context.hooks.renew?.()) ?? context.scope);
}

export function subscriptionFields({ entity, row }: EntityTypes): Record<string, Field> {
  const changed: Field = {
    type: row,
    args: FILTER_ARGUMENTS,
    subscribe(_root, args: WireFilters, context, info) {
      const { core } = context.scope;
      const filter = parseWire(entity, args, core.limits);
      const plan = planRows(context.scope, entity, info.fieldNodes, info);
      return watchChanges(
        core,
        entity,
        () => renewed(context),
        (scope, ids) => readRows(scope, plan, { filter: and(oneOf('id', ids), filter) }),
      );
    },
    resolve: (event) => event,
  };
  return { [`${lowerFirst(entity.name)}Changed`]: changed };
}

async function readableIds(scope: Scope, entity: EntityInfo, filter: Filter): Promise<Set<Id>> {
  return new Set((await selectRows(scope, planOf(entity, { fields: [] }), { filter })).map(({ id }) => id));
}

const ids = required(listOf(required(GraphQLID)));

interface Changes {
  changed: Id[];
  removed: Id[];
  isGap: boolean;
  quietMs?: number;
}

export const changesField: Field = {
  description: 'Readable rows that were written, and those of `ids` that are gone or can no longer be read.',
  type: new GraphQLObjectType({
    name: '_Changes',
    fields: typed({ changed: ids, removed: ids, isGap: required(GraphQLBoolean), quietMs: GraphQLInt }),
  }),
  args: typed({ entity: required(GraphQLString), ids: listOf(GraphQLID), confirm: GraphQLBoolean }),
  subscribe(_root, args: { entity: string; ids?: unknown[] | null; confirm?: boolean | null }, context) {
    const { core } = context.scope;
    const entity = entityNamed(core, args.entity);
    // Only a row that the user could read is ever reported as removed, so the report tells them nothing new.
    let watched = new Set<Id>();

    async function answer(scope: Scope, touched: Id[], isGap: boolean): Promise<Changes[]> {
      const changed = await readableIds(scope, entity, oneOf('id', touched));
      const removed = touched.filter((id) => !changed.has(id) && watched.delete(id));
      return changed.size > 0 || removed.length > 0 || isGap
        ? [{ changed: [...changed], removed, isGap }]
        : [];
    }

    async function open(): Promise<Changes[]> {
      const { scope } = context;
      watched = await readableIds(scope, entity, withIds(entity, args.ids ?? []));
      if (!args.confirm) return [];
      const isAnyGone = watched.size < new Set(args.ids).size;
      const quietMs = isAnyGone
        ? 0
        : await core.changes.recent.quietFor(entity.name, (written) =>
            written.length > core.limits.rows
              ? Promise.resolve(written)
              : readableIds(scope, entity, oneOf('id', written)),
          );
      return [{ changed: [], removed: [], isGap: false, quietMs }];
    }

    return watchChanges(core, entity, () => renewed(context), answer, open);
  },
  resolve: (event) => event,
};
