import { getNamedType, type GraphQLSchema } from 'graphql';
import { readTables } from '../data/postgraphile/readTables.js';
import type { Table } from '../data/postgraphile/Table.js';
import { addManyToMany, isJoin } from './addManyToMany.js';
import { BOOKKEEPING_REASON, keepsTrackOfMigrations } from './bookkeeping.js';
import type { Plan } from './plan.js';
import { planTable } from './planTable.js';
import { probeTypes } from './probeTypes.js';
import type { Refusals } from './readSchema.js';
import { leaveOutSecrets, looksSecret } from './secrets.js';

function reasonToLeaveOut(
  { name, keys: [key], references }: Table,
  all: readonly Table[],
): string | undefined {
  if (keepsTrackOfMigrations(name, 'postgraphile')) return BOOKKEEPING_REASON;
  if (!key) return 'it has no key. A view gets one from a @primaryKey comment';
  const isSecret = key.some(
    (column) =>
      column.scalar === 'String' &&
      looksSecret(column.name, name) &&
      !references.some((reference) => reference.column === column),
  );
  if (isSecret) return 'the name of its key says that it is a secret';
  const isNameFree = /^_[A-Z]/.test(name) && !all.some((other) => `_${other.name}` === name);
  return name.startsWith('_') && !isNameFree ? "a model's name has to start with a letter" : undefined;
}

/** The models for a PostGraphile schema, or undefined for a schema of another kind. */
export async function planPostGraphile(
  schema: GraphQLSchema,
  refusalsOf: Refusals | undefined,
): Promise<Plan | undefined> {
  const all = [...readTables(schema).values()];
  if (all.length === 0) return undefined;
  const notes: string[] = [];
  const tables = all.filter((table) => {
    const reason = reasonToLeaveOut(table, all);
    if (reason) notes.push(`${table.name} is left out: ${reason}.`);
    return !reason;
  });
  for (const { name, type } of Object.values(schema.getQueryType()?.getFields() ?? {})) {
    if (getNamedType(type).name.endsWith('Connection') && !all.some(({ listField }) => listField === name))
      notes.push(`${name} is left out: it is a function, or a view that cannot be filtered.`);
  }
  if (tables.every(({ filter }) => !filter))
    notes.push(
      'The server has no filters, which the admin needs. Add postgraphile-plugin-connection-filter.',
    );
  const types = refusalsOf ? await probeTypes(tables, refusalsOf) : new Map();
  const entities = tables.map((table) => planTable(table, { tables, types, notes }));
  for (const join of entities.filter(isJoin)) addManyToMany(entities, join);
  for (const entity of entities) leaveOutSecrets(entity, notes);
  return { backend: 'postgraphile', entities, notes };
}
