import {
  GraphQLBoolean,
  GraphQLID,
  GraphQLInputObjectType,
  GraphQLInt,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLString,
  type GraphQLNullableType,
  type GraphQLType,
} from 'graphql';
import { COMPARISONS } from '../../../src/query/comparison.js';
import { lenientScalar } from './scalars.js';

export const listOf = <T extends GraphQLType>(type: T): GraphQLList<T> => new GraphQLList(type);
export const required = <T extends GraphQLNullableType>(type: T): GraphQLNonNull<T> =>
  new GraphQLNonNull(type);

/** Field or argument definitions from their types. */
export function typed<T extends Record<string, GraphQLType>>(types: T): { [K in keyof T]: { type: T[K] } } {
  return Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }])) as {
    [K in keyof T]: { type: T[K] };
  };
}

// Scalars rather than enums, since the protocol accepts their values bare or quoted, in any letter case.
const Comparison = lenientScalar('ComparisonGraph', `One of: ${COMPARISONS.join(', ')}.`);
const Case = lenientScalar(
  'StringComparison',
  'ORDINAL, CURRENT_CULTURE or INVARIANT_CULTURE, each also with _IGNORE_CASE. IGNORE_ACCENTS ignores letter case too.',
);
const Connector = lenientScalar('ConnectorGraph', 'How an item joins the next one: and, or.');

const WhereExpressionGraph: GraphQLInputObjectType = new GraphQLInputObjectType({
  name: 'WhereExpressionGraph',
  fields: () =>
    typed({
      path: GraphQLString,
      comparison: Comparison,
      value: listOf(GraphQLString),
      case: Case,
      negate: GraphQLBoolean,
      connector: Connector,
      groupedExpressions: listOf(WhereExpressionGraph),
    }),
});

const conditions = listOf(listOf(WhereExpressionGraph));

const HasConditionType = new GraphQLInputObjectType({
  name: 'HasConditionType',
  fields: typed({ path: GraphQLString, conditions, negate: GraphQLBoolean }),
});

const orderBy = listOf(
  new GraphQLInputObjectType({
    name: 'OrderByGraph',
    fields: typed({
      path: required(GraphQLString),
      descending: GraphQLBoolean,
      displayOrder: GraphQLBoolean,
    }),
  }),
);

export const TARGET_ARGUMENTS = typed({ ids: listOf(GraphQLID), conditions });
export const FILTER_ARGUMENTS = {
  ...typed({ id: GraphQLID }),
  ...TARGET_ARGUMENTS,
  ...typed({ where: listOf(WhereExpressionGraph), has: listOf(listOf(HasConditionType)) }),
};
export const LIST_ARGUMENTS = {
  ...FILTER_ARGUMENTS,
  ...typed({ orderBy, skip: GraphQLInt, take: GraphQLInt }),
};
export const CONNECTION_ARGUMENTS = {
  ...FILTER_ARGUMENTS,
  ...typed({ orderBy, first: GraphQLInt, after: GraphQLString, last: GraphQLInt, before: GraphQLString }),
};

const flag = required(GraphQLBoolean);
const names = required(listOf(required(GraphQLString)));

export const NumberObject = new GraphQLObjectType({
  name: 'NumberObject',
  fields: typed({ number: required(GraphQLInt) }),
});
export const BooleanObject = new GraphQLObjectType({ name: 'BooleanObject', fields: typed({ value: flag }) });
export const IdObject = new GraphQLObjectType({
  name: 'IdObject',
  fields: typed({ id: required(GraphQLID) }),
});
export const IntIdObject = new GraphQLObjectType({
  name: 'IntIdObject',
  fields: typed({ id: required(GraphQLInt) }),
});

export const PageInfo = new GraphQLObjectType({
  name: 'PageInfo',
  fields: typed({
    hasNextPage: flag,
    hasPreviousPage: flag,
    startCursor: GraphQLString,
    endCursor: GraphQLString,
  }),
});

export const RowRights = new GraphQLObjectType({
  name: '_RowRights',
  description: 'What the user may do to a row. A check in code can still refuse.',
  fields: typed({ update: flag, delete: flag, readOnlyFields: names, hiddenFields: names, actions: names }),
});
