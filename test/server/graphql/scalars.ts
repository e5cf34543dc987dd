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
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import { fieldTypes } from '../../../src/model/fieldTypes/index.js';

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
    parseLiteral: valueFromASTUntyped,
  });
}

export const JsonScalar = lenientScalar('Json', 'Any JSON value.');

export const DateTimeScalar = lenientScalar(
  'DateTime',
  'An instant, in ISO 8601. Without a zone it is UTC.',
  (value) =>
    (value instanceof Date ? value : (fieldTypes.datetime.coerce(value) as Date | undefined))?.toISOString(),
);

/** A number as a string. It also takes a bare number in a document, digit for digit. */
const digitsScalar = (name: string, description: string) =>
  new GraphQLScalarType({
    ...lenientScalar(name, description, String).toConfig(),
    extensions: { isExact: true },
    parseLiteral: (node, variables) =>
      node.kind === Kind.FLOAT || node.kind === Kind.INT ? node.value : valueFromASTUntyped(node, variables),
  });

/** Each schema has its own, as an entity may have the usual name. */
export const bigintScalar = (name: string): GraphQLScalarType =>
  digitsScalar(name, 'A whole number of 64 bits, as a string.');

export const SCALARS = {
  text: GraphQLString,
  symbol: GraphQLString,
  integer: GraphQLInt,
  float: GraphQLFloat,
  decimal: digitsScalar('Decimal', 'An exact number, as a string.'),
  boolean: GraphQLBoolean,
  date: lenientScalar('Date', 'A day, as YYYY-MM-DD.'),
  time: lenientScalar('Time', 'A time of day, as HH:MM:SS.'),
  datetime: DateTimeScalar,
  uuid: GraphQLID,
  json: JsonScalar,
  list: new GraphQLList(new GraphQLNonNull(GraphQLString)),
  bytes: GraphQLInt,
} satisfies Record<Exclude<StorageKind, 'bigint'>, unknown>;
