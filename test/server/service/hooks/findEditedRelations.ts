import type { Id } from '../../../../src/model/Backend.js';
import { isPointer } from '../../../../src/model/nestedRows.js';
import { navigationsOf } from '../../../../src/query/nestedErrors.js';
import { Draft } from '../write/Draft.js';
import { checkBatch, type Mutation } from '../write/Mutation.js';
import { planChildren, type Family } from '../write/planChildren.js';
import { lockReadable } from '../write/storedRows.js';
import { compareWithStored } from '../write/updateRows.js';

function changesRow({ stored, changedFields, editedRelations, targets, error }: Draft): boolean {
  if (!stored || error || changedFields.length + editedRelations.length > 0) return true;
  return [...targets].some(([{ field }, { id }]) => !field.isSame(id, stored.row[field.name]));
}

/**
 * Notes on each parent the relations in which a request edits a child, at any depth. The children are written after
 * their parent, whose `beforeSave` has to run for such an edit, and not for a child that is sent back as it is.
 */
export async function findEditedRelations(mutation: Mutation, families: readonly Family[]): Promise<void> {
  const { scope } = mutation;
  for (const { relation, parents } of families) {
    const { name, target } = relation;
    const children = parents
      .filter(({ draft }) => draft.stored && !draft.changedFields.includes(name))
      .filter(({ draft }) => navigationsOf(draft.path).length < scope.limit('queryDepth'))
      .flatMap(({ draft: parent, given }) =>
        given
          .filter(({ row }) => !isPointer(row))
          .map(({ row, at }) => ({ parent, draft: new Draft(target, parent.nested(name, row, at), false) })),
      );
    checkBatch(scope, children.length);
    const drafts = children.map(({ draft }) => draft);
    const stored = await lockReadable(
      scope,
      target,
      drafts.map(({ id }) => id as Id),
    );
    for (const draft of drafts) {
      const row = stored.get(draft.id as Id);
      if (row) compareWithStored(draft, row);
    }
    const unchanged = drafts.filter((draft) => !changesRow(draft));
    await findEditedRelations(mutation, await planChildren(mutation, unchanged, new Set()));
    const edited = new Set(children.filter(({ draft }) => changesRow(draft)).map(({ parent }) => parent));
    for (const parent of edited) parent.editedRelations.push(name);
  }
}
