import { whenOf } from '../../../../../src/model/conditions/whenOf.js';
import type { UniqueKey } from '../../../../../src/model/uniqueKeysOf.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import type { Scope } from '../../Scope.js';
import type { Draft } from '../Draft.js';
import type { Mutation } from '../Mutation.js';
import { refuseAny } from '../refusals.js';
import { checkUnique, textOfKey } from './checkUnique.js';
import { stepAside } from './stepAside.js';

/** Keys share so many locks, because PostgreSQL has room for only some thousands and an import may have more keys. */
const LOCKS = 512;

interface Claim {
  key: UniqueKey;
  claiming: readonly Draft[];
  yielding: readonly Draft[];
}

/** What each mutation has last checked of each key, and so may be writing. The latest comes first. */
const claims = new WeakMap<Mutation, Claim[]>();

const lockOf = (text: string) =>
  Array.from(text).reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 1_000_003, 0) % LOCKS;

const nameOf = ({ field, within }: UniqueKey) =>
  [field.entity, field, ...within].map(({ name }) => name).join(' ');

/** Whether the database itself refuses a second row with a key. */
function isIndexed(table: BoundTable, { field, within }: UniqueKey): boolean {
  if (!table.existing) return !whenOf(field);
  const facts = [field, ...within].map(({ name }) => table.findColumn(name)?.facts);
  const covered = facts.filter((column, at) => at === 0 || !column?.isNullable).map((column) => column?.name);
  return table.existing.facts.constraints.some(
    ({ kind, isPartial, columns }) =>
      (kind === 'primary' || kind === 'unique') &&
      !isPartial &&
      columns.every((name) => covered.includes(name)),
  );
}

/**
 * Complains of those of `claiming` whose key another row has. `batch` are all the rows of the same write, which may
 * exchange keys that have a `within`. It gives the step that has to come before the write of such an exchange.
 */
export async function claimKeys(
  mutation: Mutation,
  key: UniqueKey,
  claiming: readonly Draft[],
  batch: readonly Draft[],
): Promise<() => Promise<void>> {
  const { scope, transaction } = mutation;
  const { entity, name } = key.field;
  if (claiming.length > 0 && name !== 'id' && !isIndexed(scope.core.tableOf(entity), key)) {
    const locks = claiming.map(({ after }) => lockOf(textOfKey(key, after)));
    await transaction.dialect.lockNumbers(transaction, nameOf(key), locks);
  }
  const yielding = batch.filter(
    ({ stored, after }) =>
      key.within.length > 0 && stored && !key.field.isSame(stored.row[name], after[name]),
  );
  const displaced = await checkUnique(scope, key, claiming, yielding);
  const others = claims.get(mutation)?.filter((claim) => nameOf(claim.key) !== nameOf(key)) ?? [];
  claims.set(mutation, [{ key, claiming, yielding }, ...others]);
  return () => stepAside(mutation, key, displaced, claiming);
}

/**
 * For a mutation that an index has refused, as another request stored the same key after the check. That row can be
 * seen by now, so checking again names the row and the field. `scope` is outside the failed transaction.
 */
export async function refuseLostClaims(scope: Scope, mutation: Mutation): Promise<void> {
  for (const { key, claiming, yielding } of claims.get(mutation) ?? []) {
    await checkUnique(scope, key, claiming, yielding);
    refuseAny(claiming.map(({ error }) => error));
  }
}
