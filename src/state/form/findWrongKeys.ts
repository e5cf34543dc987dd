import type { ModelState } from '../../model/ModelState.js';
import { problem } from '../../model/problems.js';
import { backendOf } from '../../model/saveModel.js';
import type { Problem } from '../../query/EntityError.js';
import { withIds } from '../../query/withIds.js';
import type { Children } from './children/Children.js';
import type { Draft } from './Draft.js';

const asksForKey = (draft: Draft) => draft.isEditable('id') && !draft.state.unreadableOf('id');

const lacksKey = ({ model }: Draft) => String(model.id ?? '').trim() === '';

/** A backend takes a nested row with the id of a stored one as a change to that, whoever's child it is. */
async function findTaken({ entered, removed, relation: { target } }: Children): Promise<Draft[]> {
  const keyed = entered.filter((child) => asksForKey(child) && !lacksKey(child));
  const [first] = keyed;
  if (!first) return [];
  const filter = withIds(
    target,
    keyed.map(({ model }) => model.id),
  );
  const { rows } = await backendOf(first.state).list(target, { filter, select: { fields: [] } });
  const taken = new Set(rows.map(({ id }) => String(id)));
  for (const { id } of removed) taken.delete(String(id));
  return keyed.filter(({ model }) => taken.has(String(model.id)) || !taken.add(String(model.id)));
}

/** What is wrong with the keys that the user types, of a new row and of its new children. */
export async function findWrongKeys(draft: Draft): Promise<[ModelState, Problem][]> {
  const relations = [...draft.children.values()];
  const missing = [draft, ...relations.flatMap(({ entered }) => entered)].filter(asksForKey).filter(lacksKey);
  const taken = (await Promise.all(relations.map(findTaken))).flat();
  return [...missing, ...taken].map((each) => [
    each.state,
    problem(lacksKey(each) ? 'problem.required' : 'problem.unique'),
  ]);
}
