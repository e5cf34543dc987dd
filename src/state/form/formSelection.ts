import type { Selection } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { FieldInfo } from '../../model/FieldInfo.js';
import { labelOf } from '../../model/labelOf.js';
import { mergeSelections } from '../../model/mergeSelections.js';
import type { SessionStore } from '../SessionStore.js';
import { displayTypeOf, formMembersOf, type FormMode } from './formFields.js';

const NAMING_TYPES = ['reference-multicombobox', 'displayfield'];

/** A row that can be picked: whole, as an `onAfterChange` may read any field of it, and with what names it. */
export const pickSelection = (entity: EntityInfo): Selection => ({
  relations: labelOf(entity).selection.relations,
});

/** All that a form needs of its row, for one request. */
export function formSelection(entity: EntityInfo, mode: FormMode, session: SessionStore): Selection {
  const relations: Record<string, Selection> = {};
  for (const member of formMembersOf(entity, mode)) {
    const relation = member instanceof FieldInfo ? member.reference : member;
    if (!relation || !session.rightsOf(relation.target).read) continue;
    const { kind, name, target } = relation;
    // An app's own input may show and edit any field of the rows.
    const isNamedOnly = kind !== 'belongsTo' && NAMING_TYPES.includes(displayTypeOf(member, mode));
    relations[name] = isNamedOnly ? labelOf(target).selection : pickSelection(target);
  }
  return { ...mergeSelections({ relations }, labelOf(entity).selection), withRights: true };
}
