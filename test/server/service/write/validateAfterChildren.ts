import { dependsOnChildren } from '../../../../src/model/conditions/whenOf.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { checkValue } from '../../../../src/model/validateField.js';
import type { Draft } from './Draft.js';
import { DraftConditions, isToJudge } from './DraftConditions.js';
import type { Mutation } from './Mutation.js';
import { refuseAny } from './refusals.js';
import { checkCustoms, valueOf } from './validateDrafts.js';

/**
 * Validates the fields whose `when` reads a row's children, such as an order's total. It is called before the rows are
 * written, and gives the step that follows the write of their children.
 */
export async function validateAfterChildren(
  mutation: Mutation,
  entity: EntityInfo,
  drafts: readonly Draft[],
): Promise<() => Promise<void>> {
  const { scope } = mutation;
  const fields = entity.storedFields.filter(dependsOnChildren);
  if (fields.length === 0) return () => Promise.resolve();
  const verdictsOn = (idOf: (draft: Draft) => unknown) =>
    new DraftConditions(scope, [], (other) => mutation.createdOf(other)).appliesAsStored(
      fields,
      drafts.map(idOf),
    );
  const before = await verdictsOn(({ stored }) => stored?.row.id);
  return async () => {
    const after = await verdictsOn(({ id }) => id);
    for (const field of fields) {
      const [was, is] = [before.get(field), after.get(field)];
      const judged = drafts.filter((draft, at) => isToJudge(draft, field, was?.[at], is?.[at]));
      for (const draft of judged) draft.complain(field.name, checkValue(field, valueOf(draft, field)));
      await checkCustoms(scope, new Map([[field, judged]]));
    }
    refuseAny(drafts.map(({ error }) => error));
  };
}
