import type { Selection } from '../../model/Backend.js';
import { isInline } from '../../model/children/isInline.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { FieldInfo } from '../../model/FieldInfo.js';
import { labelOf } from '../../model/labelOf.js';
import { mergeSelections } from '../../model/mergeSelections.js';
import { selectionOfGetters } from '../../model/selectionOfGetters.js';
import { isGetter, type Member } from '../Member.js';
import type { SessionStore } from '../SessionStore.js';
import { childRelationsOf, displayTypeOf, isLeftOutOf, membersOfBothForms } from './formFields.js';
import { formulaSelection } from './formulaSelection.js';

const NAMING_TYPES = ['reference-multicombobox', 'displayfield', 'hidden'];

/** A row that can be picked: whole, as an `onAfterChange` may read any field of it, and with what names it. */
export const pickSelection = (entity: EntityInfo): Selection => ({
  relations: labelOf(entity).selection.relations,
});

/** What a form loads: its row, and by relation its children, which are asked for apart so that they can be paged. */
export interface FormSelection {
  own: Selection;
  children: ReadonlyMap<string, Selection>;
}

function inputSelection(entity: EntityInfo, members: readonly Member[], session: SessionStore): Selection {
  const relations: Record<string, Selection> = {};
  for (const member of members) {
    const relation = member instanceof FieldInfo ? member.reference : member;
    if (!relation || !session.rightsOf(relation.target).read) continue;
    const { kind, name, target } = relation;
    // An app's own input may show and edit any field of the rows.
    const isNamedOnly =
      kind !== 'belongsTo' &&
      (['create', 'edit'] as const).every((mode) => NAMING_TYPES.includes(displayTypeOf(member, mode)));
    relations[name] = isNamedOnly ? labelOf(target).selection : pickSelection(target);
  }
  const forGetters = selectionOfGetters(members.filter(isGetter));
  return [forGetters, labelOf(entity).selection].reduce(mergeSelections, { relations });
}

function without(selection: Selection, names: readonly string[]): Selection {
  const kept = Object.entries(selection.relations ?? {}).filter(([name]) => !names.includes(name));
  return { relations: Object.fromEntries(kept), withRights: true };
}

/** `withLists` says whether to load the lists that formulas add up, beside those that the form shows. */
export function formSelection(entity: EntityInfo, session: SessionStore, withLists = true): FormSelection {
  const selectionOf = (of: EntityInfo, members: readonly Member[]) =>
    mergeSelections(inputSelection(of, members, session), formulaSelection(of, members, session, withLists));
  const relations = childRelationsOf(entity, session);
  let own = selectionOf(
    entity,
    membersOfBothForms(entity).filter((member) => !isInline(member) || relations.includes(member)),
  );
  const children = new Map<string, Selection>();
  for (const relation of relations) {
    const { name, target, inverse } = relation;
    const members = membersOfBothForms(target).filter((member) => !isLeftOutOf(relation, member));
    const child = mergeSelections(selectionOf(target, members), own.relations?.[name]);
    // A child's way back leads to the form's own model, so what it reads there is loaded for that.
    own = mergeSelections(own, child.relations?.[inverse.name]);
    children.set(name, without(mergeSelections(child, own.relations?.[name]), [inverse.name]));
  }
  return { own: without(own, [...children.keys()]), children };
}
