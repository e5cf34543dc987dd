import { sql } from 'kysely';
import { v7 as timeOrderedUuid } from 'uuid';
import type { Id } from '../../../../src/model/Backend.js';
import { problem } from '../../../../src/model/problems.js';
import type { Problem } from '../../../../src/query/EntityError.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import { highestOf, keysAfter, wholeOf } from '../../db/CountedKey.js';
import type { BoundTable } from '../../storage/BoundTable.js';
import type { Draft } from './Draft.js';
import { randomKey } from './existing/randomKey.js';
import type { Mutation } from './Mutation.js';
import { unusedKeys } from './userIds.js';

const LONGEST_KEY = 200;

/** The bits of a key that is counted up. GraphQL's Int has 32, with its sign. */
const bitsOf = ({ entity: { options } }: BoundTable) =>
  options.key === 'integer' ? 31n : options.key === 'bigint' ? 63n : undefined;

/** Whether a new row without an id gets one from the database. Its counter does not know which ids other users have had. */
function isLeftToDatabase(table: BoundTable): boolean {
  const facts = table.findColumn('id')?.facts;
  if (table.mapping.keyFields.length > 0) return true;
  const isCounter = facts?.sequence !== undefined || facts?.defaultSql === undefined;
  const mayRepeat = table.entity.isUser && bitsOf(table) !== undefined && isCounter;
  return facts?.hasDefault === true && (!mayRepeat || facts.isGenerated);
}

/** Gives a new row its id where that takes no look at the table. Otherwise it is null for now. */
export function fillKey(table: BoundTable, draft: Draft): void {
  const { key = 'uuid', isKeyGiven } = table.entity.options;
  const facts = table.findColumn('id')?.facts;
  draft.after.id = draft.id ?? null;
  if (draft.id !== undefined) return;
  if (isLeftToDatabase(table)) {
    draft.defaulted.add('id');
    draft.unknown.add('id');
  } else if (key === 'uuid') draft.after.id = timeOrderedUuid();
  else if (key === 'text' && facts && isKeyGiven === false) draft.after.id = randomKey(facts);
}

export function checkKey(table: BoundTable, { id, after, defaulted }: Draft, isSystem: boolean): Problem[] {
  const { idField, options } = table.entity;
  if (id === null) return [problem(idField.type.refusal(id))];
  const bits = bitsOf(table);
  if (bits !== undefined) {
    // A user's own choice leaves half of all keys to be counted up.
    const max = 2n ** (bits - 1n);
    const isFree = isSystem || (table.existing && options.isKeyGiven);
    return BigInt(id ?? 0) > max && !isFree
      ? [problem('problem.max', { max: idField.coerce(String(max)) as Id })]
      : [];
  }
  if (options.key !== 'text' || defaulted.has('id')) return [];
  const text = isEmpty(after.id) ? '' : (after.id as string);
  if (!text.trim()) return [problem('problem.required')];
  if (text.length > LONGEST_KEY) return [problem('problem.tooLong', { max: LONGEST_KEY })];
  return /\p{Cc}/u.test(text) ? [problem('problem.pattern')] : [];
}

/** Counts up the keys that the database does not, and keeps its counter ahead of those that were chosen. */
export async function countUpKeys(
  mutation: Mutation,
  table: BoundTable,
  drafts: readonly Draft[],
): Promise<void> {
  const { transaction } = mutation;
  const { entity, mapping, dialect } = table;
  const bits = bitsOf(table);
  if (bits === undefined || mapping.keyFields.length > 0) return;
  const { column, facts } = table.column('id');
  const key = { table: mapping.table, column: mapping.column('id'), last: 2n ** bits - 1n };
  const chosen = highestOf(drafts.map(({ id }) => BigInt(id ?? 0)));
  const passing = facts && chosen > 0 && dialect.existing.passKey(facts, String(chosen));
  if (passing) await transaction.query(passing);

  const keyless = drafts.filter(({ id, defaulted }) => id === undefined && !defaulted.has('id'));
  const next = async (count: number, floor: bigint) => {
    if (!facts) return dialect.nextKeys(transaction, key, count, floor);
    if (count === 0) return [];
    const drawing = dialect.existing.drawKeys(facts, count);
    if (drawing) return (await transaction.query(drawing)).map(({ id }) => wholeOf(id));
    const lock = dialect.existing.lockKeys(table.name);
    if (lock) await transaction.query(lock);
    const [row] = await transaction.query(
      sql.raw(`select cast(max(${column}) as text) as highest from ${table.name}`),
    );
    return keysAfter(key, [wholeOf(row?.highest), floor], count);
  };
  const keys = entity.isUser
    ? await unusedKeys(mutation, entity, keyless.length, chosen, next)
    : await next(keyless.length, chosen);
  keyless.forEach((draft, at) => (draft.after.id = entity.idField.coerce(String(keys[at]))));
}
