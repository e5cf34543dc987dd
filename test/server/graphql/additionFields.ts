import { GraphQLID, GraphQLInt, GraphQLObjectType, GraphQLString } from 'graphql';
import { sessionOf } from '../auth/account.js';
import { readHistory } from '../service/history.js';
import { entityNamed, explain, permissionMatrix } from '../service/permissions.js';
import { windowOf } from '../service/Plan.js';
import type { Field } from './EntityTypes.js';
import { DateTimeScalar, JsonScalar } from './scalars.js';
import { listOf, required, typed } from './sharedTypes.js';

const text = required(GraphQLString);
const id = required(GraphQLID);

const HistoryEntry = new GraphQLObjectType({
  name: '_HistoryEntry',
  fields: typed({
    id,
    action: text,
    actionName: GraphQLString,
    at: required(DateTimeScalar),
    user: new GraphQLObjectType({ name: '_HistoryUser', fields: typed({ id, label: text }) }),
    changes: required(
      listOf(
        required(
          new GraphQLObjectType({
            name: '_FieldChange',
            fields: typed({ field: text, from: JsonScalar, to: JsonScalar }),
          }),
        ),
      ),
    ),
  }),
});

interface ExplainArguments {
  entity: string;
  action: string;
  id?: string;
  userEntity?: string | null;
  userId?: string | null;
}

/** The queries that the protocol does not have. */
export const additionFields: Record<string, Field> = {
  _session: {
    description: 'The user, and what they may do to each entity.',
    type: JsonScalar,
    resolve: (_root, _args, { scope }) => sessionOf(scope),
  },
  _history: {
    description: "A row's audit trail, newest first.",
    type: listOf(required(HistoryEntry)),
    args: typed({ entity: text, id, skip: GraphQLInt, take: GraphQLInt }),
    async resolve(_root, args: { entity: string; id: string; skip?: number; take?: number }, { scope }) {
      const entries = await readHistory(scope, entityNamed(scope.core, args.entity), args.id, windowOf(args));
      scope.circumstances.meter?.spend(
        entries.reduce((cost, { changes }) => cost + 5 + changes.length * 3, 0),
      );
      return entries;
    },
  },
  _permissions: {
    description: 'Every ACL, with its conditions as phrases.',
    type: JsonScalar,
    resolve: (_root, _args, { scope }) => permissionMatrix(scope),
  },
  _explain: {
    description: 'Why a user, or a visitor, can or cannot do something to a row.',
    type: JsonScalar,
    args: typed({ entity: text, action: text, id: GraphQLID, userEntity: GraphQLString, userId: GraphQLID }),
    resolve(_root, { userEntity, userId, ...query }: ExplainArguments, { scope }) {
      const user = userId
        ? { entity: userEntity ?? scope.caller.userEntity?.name ?? '', id: userId }
        : undefined;
      return explain(scope, { ...query, user });
    },
  },
};
