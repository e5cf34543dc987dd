import type { Id } from '../../../../../src/model/Backend.js';
import { oneOf } from '../../../../../src/query/filter.js';
import type { BoundTable } from '../../../storage/BoundTable.js';
import { readableColumns } from '../../Plan.js';
import { authoriseAsStored } from '../authorise.js';
import type { Draft } from '../Draft.js';
import type { Mutation } from '../Mutation.js';
import { refusal, refuseAny } from '../refusals.js';
import { selectFields } from '../storedRows.js';

/** Takes the rows as the database has stored them, so that rules, checks and history see what defaults and triggers did. */
export async function readBack(
  { scope }: Mutation,
  { entity }: BoundTable,
  drafts: readonly Draft[],
): Promise<void> {
  const fields = readableColumns(entity).filter((field) => field !== entity.idField);
  const filter = oneOf(
    'id',
    drafts.map(({ id }) => id as Id),
  );
  const rows = await selectFields(
    scope,
    entity,
    filter,
    fields.map(({ name }) => name),
  );
  const byId = new Map(rows.map((row) => [row.id, row]));
  refuseAny(
    drafts.map((draft) =>
      byId.has(draft.id as Id) ? undefined : refusal('CONFLICT', 'problem.notStored', {}, draft),
    ),
  );
  for (const draft of drafts) {
    const row = byId.get(draft.id as Id) ?? draft.after;
    for (const field of [entity.idField, ...fields])
      if (!field.isSame(row[field.name], draft.after[field.name])) draft.unknown.add(field.name);
    draft.after = row;
  }
  await authoriseAsStored(scope, entity, drafts);
}
