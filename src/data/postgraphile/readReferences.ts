import {
  getNamedType,
  getNullableType,
  isListType,
  isObjectType,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { lowerFirst, upperFirst } from '../../model/naming.js';
import type { Column, Table } from './Table.js';

type Field = GraphQLField<unknown, unknown>;

/** The type of a table connection's rows. A function's connection takes no `condition`. */
export function nodeTypeOf(field: Field): GraphQLObjectType | undefined {
  const type = getNamedType(field.type);
  const node =
    isObjectType(type) && type.getFields().totalCount && getNamedType(type.getFields().nodes?.type);
  return isObjectType(node) && field.args.some(({ name }) => name === 'condition') ? node : undefined;
}

const isNamedAfter = (field: string, column: Column) => field.endsWith(`By${upperFirst(column.name)}`);

/** `artistByArtistId` names its column, and so does the simplified `artist`. */
function columnBehind(field: string, { columns }: Table): Column | undefined {
  return (
    columns
      .filter((column) => isNamedAfter(field, column))
      .toSorted((a, b) => b.name.length - a.name.length)[0] ??
    columns.find(({ name }) => ['Id', 'Uuid', 'Fk'].some((suffix) => name === field + suffix))
  );
}

/** PostgreSQL lets an integer point at a `bigint`, and a domain at its base type. */
const canPointAt = (column: Column, key: Column) =>
  column.type === key.type ||
  [column, key].every(({ scalar }) => scalar === 'Int' || scalar === 'BigInt') ||
  (column.isDomain !== key.isDomain && (column.scalar === 'String') === (key.scalar === 'String'));

function readForward(table: Table, fields: Field[], tables: Map<string, Table>): void {
  for (const { name, type } of fields) {
    const named = getNullableType(type);
    const target = isObjectType(named) ? tables.get(named.name) : undefined;
    if (!target) continue;
    const column = columnBehind(name, table);
    const [key, ...more] = target.keys[0] ?? [];
    // The far end of a one-to-one looks like a reference from the row's own key.
    const isOwnKey = table.keys[0]?.length === 1 && table.keys[0][0] === column;
    if (!column || (isOwnKey && ['id', `${lowerFirst(table.name)}Id`].includes(column.name))) {
      table.unmapped.set(name, 'it is not a reference through one column of this table');
    } else if (more.length > 0 || !key || !canPointAt(column, key)) {
      table.unmapped.set(name, `it does not point at the key of ${target.name}`);
    } else {
      table.references.push({ column, target, field: name });
      table.unmapped.delete(name);
    }
  }
}

function readBackward(table: Table, fields: Field[], tables: Map<string, Table>): void {
  for (const field of fields) {
    // With the option `simpleCollections`, each connection has a plain list beside it.
    if (
      isListType(getNullableType(field.type)) &&
      fields.some((other) => nodeTypeOf(other) === getNamedType(field.type))
    )
      table.unmapped.delete(field.name);
    const child = tables.get(nodeTypeOf(field)?.name ?? '');
    if (!child) continue;
    const free = child.references.filter(({ target, backField }) => target === table && !backField);
    const reference =
      free.find(({ column }) => isNamedAfter(field.name, column)) ??
      free.find(
        ({ column }) => column.name === `${lowerFirst(table.name)}Id` && !/By[A-Z]/.test(field.name),
      ) ??
      (free.length === 1 && !/By[A-Z]/.test(field.name) ? free[0] : undefined);
    if (reference) {
      reference.backField = field.name;
      table.unmapped.delete(field.name);
    } else {
      table.unmapped.set(field.name, `${child.name} has no reference that leads back`);
    }
  }
}

/** Fills in the tables' references, and the connections that lead back along them. */
export function readReferences(schema: GraphQLSchema, tables: Map<string, Table>): void {
  for (const read of [readForward, readBackward]) {
    for (const table of tables.values())
      read(table, Object.values((schema.getType(table.name) as GraphQLObjectType).getFields()), tables);
  }
}
