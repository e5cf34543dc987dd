import type { Column, Table } from '../data/postgraphile/Table.js';
import type { Refusals } from './readSchema.js';

/** PostgreSQL's name for the type of a column, as far as a refusal gives it away. */
export type ColumnTypes = ReadonlyMap<Column, string>;

/** No type but text takes it: a quote is left open, and no escape starts with a 9. */
const MALFORMED = JSON.stringify("'\\9");
const NAMED_TYPE =
  /\b(bytea|tsvector|tsquery|bigint|numeric|timestamp|time with time zone|time|date|uuid|json|xml)\b/i;
const BASES: Readonly<Record<string, string>> = {
  Int: 'integer',
  Float: 'float',
  Boolean: 'boolean',
  String: 'text',
};

/** A domain's scalar checks a literal as its base type does. The document is not valid, so it is never run. */
async function probeDomains(names: string[], refusalsOf: Refusals): Promise<Map<string, string>> {
  const bases = new Map<string, string>();
  if (names.length === 0) return bases;
  const variables = names.map((name, at) => `$v${at}: ${name} = X`);
  for (const { message = '', locations } of await refusalsOf(
    `query (${variables.join('\n')}) { __typename }`,
  )) {
    const name = names[(locations?.[0]?.line ?? 0) - 1];
    const base = BASES[/\b(Int|Float|Boolean|String) cannot represent/.exec(message)?.[1] ?? ''];
    if (name && base) bases.set(name, base);
  }
  return bases;
}

/**
 * PostGraphile's schema does not say what a domain is over, and calls `bytea` and `tsvector` a `String`. The server's
 * refusal of a value that none of them can hold does say. No request here reads or writes a row.
 */
export async function probeTypes(tables: readonly Table[], refusalsOf: Refusals): Promise<ColumnTypes> {
  const columns = tables.flatMap((table) =>
    table.columns.filter(({ isList }) => !isList).map((column) => ({ table, column })),
  );
  const domains = columns.filter(({ column }) => column.isDomain).map(({ column }) => column.type.name);
  const bases = await probeDomains([...new Set(domains)], refusalsOf);
  const types = new Map<Column, string>();
  const isUnclear = ({ isDomain, isOpaque, scalar, type }: Column) =>
    isDomain
      ? (bases.get(type.name) ?? 'text') === 'text'
      : scalar === 'Time' || (isOpaque && scalar === 'String');
  const asked = new Set<string>();
  for (const { table, column } of columns) {
    if (!column.isInCondition || !isUnclear(column) || asked.has(column.type.name)) continue;
    const [refusal] = await refusalsOf(
      `{ ${table.listField}(first: 0, condition: { ${column.name}: ${MALFORMED} }) { nodes { __typename } } }`,
    );
    // Names in quotes and after "for table" are the schema's own, and may be anything.
    const words = refusal?.message?.replace(/"[^"]*"|permission denied.*/g, '') ?? '';
    const type = NAMED_TYPE.exec(words)?.[1]?.toLowerCase();
    if (column.isDomain) asked.add(column.type.name);
    if (type && column.isDomain) bases.set(column.type.name, type);
    else if (type) types.set(column, type);
  }
  for (const { column } of columns) {
    const base = column.isDomain && bases.get(column.type.name);
    if (base) types.set(column, base);
  }
  return types;
}
