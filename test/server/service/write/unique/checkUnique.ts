import { sql } from 'kysely';
import type { Values } from '../../../../../src/model/Backend.js';
import { whenOf } from '../../../../../src/model/conditions/whenOf.js';
import type { FieldInfo } from '../../../../../src/model/FieldInfo.js';
import { sortKeyOfDigits } from '../../../../../src/model/fieldTypes/digits.js';
import { problem } from '../../../../../src/model/problems.js';
import type { UniqueKey } from '../../../../../src/model/uniqueKeysOf.js';
import type { Problem } from '../../../../../src/query/EntityError.js';
import { ALL, and, isNone, isNull, NONE, oneOf, or, type Scalar } from '../../../../../src/query/filter.js';
import { foldCase } from '../../../../../src/query/text.js';
import { whereSql } from '../../../sql/filterSql.js';
import { Projection } from '../../../sql/Projection.js';
import { LOGIN } from '../../../storage/StorageMapping.js';
import type { Scope } from '../../Scope.js';
import type { Draft } from '../Draft.js';

const isLogin = ({ field, within }: UniqueKey) =>
  field.entity.isUser && field.name === 'email' && within.length === 0;

/** The same text for rows that may not both be stored. */
export function textOfKey(key: UniqueKey, row: Values): string {
  const partOf = ({ name, storedAs }: FieldInfo) => {
    const value = row[name] ?? null;
    return storedAs === 'decimal' && value !== null ? sortKeyOfDigits(value as string) : value;
  };
  return isLogin(key)
    ? foldCase(row.email as string)
    : JSON.stringify([key.field, ...key.within].map(partOf));
}

/** The rows that have, in each of the fields, the value of one of the drafts. */
export function alikeIn(fields: readonly FieldInfo[], drafts: readonly Draft[]) {
  return and(
    ...fields.map(({ name }) => {
      const values = new Set(drafts.map(({ after }) => after[name] ?? null));
      const hasEmpty = values.delete(null);
      return or(hasEmpty ? isNull(name) : NONE, oneOf(name, [...values] as Scalar[]));
    }),
  );
}

/** An address signs in, whichever user entity it is in. */
async function loginHolders(scope: Scope, logins: readonly string[]): Promise<Map<string, unknown>> {
  const holders = new Map<string, unknown>();
  for (const entity of scope.core.userEntities) {
    const table = scope.table(entity);
    const rows = await scope
      .connection(entity)
      .query(
        sql`select ${table.selected('id')} as _id, ${table.selected(LOGIN)} as _value from ${table.source} where ${table.isAmong(LOGIN, logins)}`,
      );
    for (const { _id, _value } of rows)
      holders.set(foldCase(table.decode(LOGIN, _value) as string), table.decode('id', _id));
  }
  return holders;
}

/** The ids of the stored rows that have the drafts' keys, by `textOfKey`. */
async function holdersOf(
  scope: Scope,
  key: UniqueKey,
  drafts: readonly Draft[],
): Promise<Map<string, unknown>> {
  if (isLogin(key))
    return loginHolders(
      scope,
      drafts.map(({ after }) => textOfKey(key, after)),
    );
  const { entity } = key.field;
  const when = whenOf(key.field) ?? ALL;
  const fields = [key.field, ...key.within];
  const table = scope.table(entity);
  const projection = new Projection(table, [...new Set([entity.idField, ...fields])]);
  const raws = await scope
    .connection(entity)
    .query(
      sql`select ${projection.sql} from ${table.source}${whereSql(and(alikeIn(fields, drafts), when), table)}`,
    );
  return new Map(raws.map((raw) => projection.rowOf(raw)).map((row) => [textOfKey(key, row), row.id]));
}

function problemOf({ access }: Scope, { field, within }: UniqueKey): Problem {
  const named = within.filter(({ name }) => !isNone(access.to(field.entity).visible(name)));
  const fields = [field, ...named].map(({ label }) => label).join(', ');
  return named.length > 0 ? problem('problem.uniqueTogether', { fields }) : problem('problem.unique');
}

/**
 * Complains of the drafts whose key a stored row or an earlier draft has. The stored rows among `yielding` give
 * theirs up in the same write, and those of them whose key is taken over are returned.
 */
export async function checkUnique(
  scope: Scope,
  key: UniqueKey,
  drafts: readonly Draft[],
  yielding: readonly Draft[] = [],
): Promise<Draft[]> {
  if (drafts.length === 0) return [];
  const holders = await holdersOf(scope, key, drafts);
  const yieldingById = new Map(yielding.map((draft) => [draft.stored?.row.id as unknown, draft]));
  const displaced: Draft[] = [];
  for (const draft of drafts) {
    const text = textOfKey(key, draft.after);
    const isTaken = holders.has(text) && holders.get(text) !== draft.stored?.row.id;
    const holder = isTaken ? yieldingById.get(holders.get(text)) : undefined;
    if (holder) displaced.push(holder);
    if (isTaken && !holder) draft.complain(key.field.name, [problemOf(scope, key)]);
    else holders.set(text, draft);
  }
  return displaced;
}
