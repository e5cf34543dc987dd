import {
  GraphQLBoolean,
  GraphQLFloat,
  GraphQLID,
  GraphQLInt,
  GraphQLList,
  GraphQLNonNull,
  GraphQLScalarType,
  GraphQLString,
  Kind,
  valueFromASTUntyped,
} from 'graphql';
import { fieldTypes, type StoredType } from '../../../src/model/fieldTypes/index.js';

/** A scalar that lets any value in. The service judges it, so that a bad one is named with its field and row. */
export function lenientScalar(
  name: string,
  description: string,
  serialize?: (value: unknown) => unknown,
): GraphQLScalarType {
  return new GraphQLScalarType({
    name,
    description,
    ...(serialize && { serialize }),
    parseValue: (value) => value,
    parseLiteral: (node, variables) =>
      name === 'Decimal' && (node.kind === Kind.FLOAT || node.kind === Kind.INT)
        ? node.value
        : valueFromASTUntyped(node, variables),
  });
}

export const JsonScalar = lenientScalar('Json', 'Any JSON value.');

export const DateTimeScalar = lenientScalar(
  'DateTime',
  'An instant, in ISO 8601. Without a zone it is UTC.',
  (value) =>
    (value instanceof Date ? value : (fieldTypes.datetime.coerce(value) as Date | undefined))?.toISOString(),
);

export const SCALARS = {
  string: GraphQLString,
  text: GraphQLString,
  integer: GraphQLInt,
  float: GraphQLFloat,
  decimal: lenientScalar('Decimal', 'An exact number, as a string.', String),
  boolean: GraphQLBoolean,
  date: lenientScalar('Date', 'A day, as YYYY-MM-DD.'),
  time: lenientScalar('Time', 'A time of day, as HH:MM:SS.'),
  datetime: DateTimeScalar,
  uuid: GraphQLID,
  json: JsonScalar,
  file: GraphQLID,
  bigint: lenientScalar('BigInt', 'A whole number of 64 bits, as a string.', String),
  list: new GraphQLList(new GraphQLNonNull(GraphQLString)),
  bytes: GraphQLInt,
  textList: new GraphQLList(new GraphQLNonNull(GraphQLString)),
} satisfies Record<Exclude<StoredType, 'enum'>, unknown>;
