import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isNonNullType,
  isObjectType,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { lowerFirst } from '../../model/naming.js';
import { readColumns } from './readColumns.js';
import { nodeTypeOf, readReferences } from './readReferences.js';
import type { Action, Column, Mutation, Table } from './Table.js';

type Field = GraphQLField<unknown, unknown>;

const fieldsOf = (type: GraphQLObjectType | null | undefined): Field[] =>
  Object.values(type?.getFields() ?? {});

function argumentType(field: Field, name: string) {
  return getNamedType(field.args.find((argument) => argument.name === name)?.type);
}

/** The mutations of one kind, and the fields that they can set. */
function readMutations(schema: GraphQLSchema, type: GraphQLObjectType, action: Action) {
  const settable: GraphQLInputField[] = [];
  const mutations = fieldsOf(schema.getMutationType()).flatMap((field): Mutation | [] => {
    const [input, payload] = [argumentType(field, 'input'), getNamedType(field.type)];
    // All of a table's own mutations share one payload, which tells them from functions with similar names.
    if (!isInputObjectType(input) || !isObjectType(payload)) return [];
    if (lowerFirst(payload.name) !== `${action}${type.name.replace(/^_/, '')}Payload`) return [];
    const row = fieldsOf(payload).find((candidate) => getNamedType(candidate.type) === type);
    const parts = Object.values(input.getFields()).filter(({ name }) => name !== 'clientMutationId');
    const values = parts.find((part) => isInputObjectType(getNamedType(part.type)));
    const valuesType = getNamedType(values?.type);
    if (isInputObjectType(valuesType)) settable.push(...Object.values(valuesType.getFields()));
    const key = parts.filter((part) => part !== values).map(({ name }) => name);
    return row
      ? { field: field.name, inputType: input.name, valuesField: values?.name, rowField: row.name, key }
      : [];
  });
  return { mutations, settable };
}

/** The schema does not mark the primary key, so of several unique keys the likeliest comes first. */
function readKeys(schema: GraphQLSchema, type: GraphQLObjectType, columns: Column[]): Column[][] {
  const single = type.name.replace(/^_*./, (start) => start.toLowerCase());
  const lookups = fieldsOf(schema.getQueryType())
    .filter((field) => getNullableType(field.type) === type && field.args.length > 0)
    .filter(({ name }) => name === single || name.startsWith(`${single}By`))
    .map((field) => ({
      field,
      key: field.args.flatMap(({ name }) => columns.filter((column) => column.name === name)),
    }))
    .filter(({ field, key }) => key.length === field.args.length);
  const rank = ({ field, key }: (typeof lookups)[number]) => {
    if (field.name === single) return 0;
    if (key.length === 1 && ['id', 'rowId', `${single}Id`].includes(key[0]?.name ?? '')) return 1;
    return key.every(({ name }) => isNonNullType(type.getFields()[name]?.type)) ? 2 : 3;
  };
  return lookups.toSorted((a, b) => rank(a) - rank(b)).map(({ key }) => key);
}

function readTable(schema: GraphQLSchema, list: Field, type: GraphQLObjectType): Table {
  const create = readMutations(schema, type, 'create');
  const update = readMutations(schema, type, 'update');
  const unmapped = new Map<string, string>();
  const [filter, condition] = ['filter', 'condition']
    .map((name) => argumentType(list, name))
    .map((input) => (isInputObjectType(input) ? input : undefined));
  const settable = [...create.settable, ...update.settable];
  const columns = readColumns(schema, type, { settable, filter, condition }, unmapped);
  const orderBy = argumentType(list, 'orderBy');
  return {
    name: type.name,
    listField: list.name,
    filter,
    orderBy: isEnumType(orderBy) ? orderBy : undefined,
    columns,
    keys: readKeys(schema, type, columns),
    references: [],
    mutations: {
      create: create.mutations,
      update: update.mutations,
      delete: readMutations(schema, type, 'delete').mutations,
    },
    required: create.settable.filter((input) => isNonNullType(input.type)).map(({ name }) => name),
    unmapped,
  };
}

/** The tables and views of a PostGraphile 4 schema, by type name. The adapter and the generator both read it here. */
export function readTables(schema: GraphQLSchema): Map<string, Table> {
  const tables = new Map<string, Table>();
  // PostGraphile lists a table's own connection before any function that gives the same rows.
  for (const list of fieldsOf(schema.getQueryType())) {
    const type = nodeTypeOf(list);
    if (type && !tables.has(type.name)) tables.set(type.name, readTable(schema, list, type));
  }
  readReferences(schema, tables);
  return tables;
}
