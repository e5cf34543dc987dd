import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import { STAMPS } from './reservedNames.js';

/** Whether an entity's rows are in a table that other programs define and write too. */
export const hasExistingTable = ({ options }: EntityInfo): boolean => options.table !== undefined;

/** The stamps that an existing table has no column for. They are always null. */
export function absentStampsOf(entity: EntityInfo): string[] {
  const columns: Readonly<Record<string, string | undefined>> = entity.options.columns ?? {};
  return hasExistingTable(entity) ? STAMPS.filter((name) => columns[name] === undefined) : [];
}

/**
 * The fields that an existing table's `id` is made from, which stand in for it on screen and in spreadsheets. A table
 * without a key has none. Undefined where `id` is a value of its own.
 */
export function keyPartsOf(entity: EntityInfo): FieldInfo[] | undefined {
  const { keyField, columns } = entity.options;
  if (!hasExistingTable(entity)) return undefined;
  const own = entity.storedFields.filter((field) => !field.isSystem);
  const parts =
    keyField === undefined
      ? own.filter(({ column, name }) => (column ?? name) === (columns?.id ?? 'id'))
      : [keyField].flat().flatMap((name) => own.filter((field) => field.name === name));
  return parts.length > 0 || keyField?.length === 0 ? parts : undefined;
}

/** Whether rows cannot be told apart, as in a view without a key, whose equal rows share an id. */
export const isKeyless = (entity: EntityInfo): boolean => keyPartsOf(entity)?.length === 0;
