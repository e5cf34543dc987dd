import { sql } from 'kysely';
import { isStorable } from '../../../src/model/fieldTypes/text.js';
import { quote } from '../../../src/query/EntityError.js';
import type { Scope } from './Scope.js';
import { withLocks } from './write/Contention.js';

const LONGEST_NAME = 200;

/** With a name after it, the key of a row of `_entity_admin` that holds the last number given out. */
const NUMBER = 'number ';

/** Counts in a row, and not in a sequence, so that the number is locked until the commit and undone by a rollback. */
export async function nextNumber(scope: Scope, name: unknown): Promise<number> {
  if (typeof name !== 'string' || name === '' || name.length > LONGEST_NAME || !isStorable(name))
    throw new TypeError(`nextNumber takes a name of 1 to ${LONGEST_NAME} characters, not ${quote(name)}.`);
  const { core, hook, transactions } = scope;
  const database =
    hook?.writes?.database ?? transactions.findLast(({ isOpen }) => isOpen)?.database ?? core.keeperOf();
  if (!database || !core.keepers.includes(database))
    throw new TypeError('nextNumber needs a database that the server may write to.');
  const [row] = await withLocks(scope, database, (inside) =>
    inside
      .connection(database)
      .query(
        sql`insert into _entity_admin (key, value) values (${NUMBER + name}, '1') on conflict (key) do update set value = cast(cast(_entity_admin.value as bigint) + 1 as text) returning value`,
      ),
  );
  return Number(row?.value);
}
