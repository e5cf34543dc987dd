import type { Selection } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { mergeSelections } from '../../model/mergeSelections.js';
import { itemsOf, leavesOf, type Expression, type Filter, type Reach } from '../../query/filter.js';
import type { Member } from '../Member.js';
import type { SessionStore } from '../SessionStore.js';

const NOTHING: Selection = { fields: [] };

const joined = (selections: readonly Selection[]) => selections.reduce(mergeSelections, NOTHING);

/**
 * The related rows that a form needs to compute its row's formulas while the user types. A formula that reads none
 * of the `shown` members keeps its stored value, and needs nothing.
 */
export function formulaSelection(
  entity: EntityInfo,
  shown: readonly Member[],
  session: SessionStore,
  withLists: boolean,
): Selection {
  function ofReach(from: EntityInfo, reach: Reach, item?: Expression): Selection {
    const relation = from.relation(reach.relation);
    const { name, target, isList } = relation;
    if (!session.rightsOf(target).read || (isList && !withLists && !shown.includes(relation as Member)))
      return NOTHING;
    const inner = mergeSelections(ofFilter(target, reach.filter), item && ofExpression(target, item));
    return {
      fields: relation.kind === 'belongsTo' ? [relation.field.name] : [],
      relations: { [name]: inner },
    };
  }

  const ofFilter = (from: EntityInfo, filter: Filter): Selection =>
    joined(
      leavesOf(filter).map((leaf) =>
        'relation' in leaf ? ofReach(from, leaf) : 'field' in leaf ? { fields: [leaf.field] } : NOTHING,
      ),
    );

  function ofExpression(from: EntityInfo, expression: Expression): Selection {
    if (expression.kind === 'field') return { fields: [expression.field] };
    if ('relation' in expression)
      return ofReach(from, expression, 'item' in expression ? expression.item : undefined);
    return joined([
      ...itemsOf(expression).map((item) => ofExpression(from, item)),
      expression.kind === 'where' ? ofFilter(from, expression.filter) : NOTHING,
    ]);
  }

  const mayChange = (name: string) => {
    const field = entity.findField(name);
    return field ? !field.isFormula : shown.some((member) => member.name === name);
  };
  return joined(
    entity.formulaFields.map(({ formula }) =>
      formula?.inputs.some(mayChange) ? ofExpression(entity, formula.expression) : NOTHING,
    ),
  );
}
