import type { Selection } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { FieldInfo } from '../../model/FieldInfo.js';
import { labelOf } from '../../model/labelOf.js';
import type { SessionStore } from '../SessionStore.js';
import { formMembersOf, type FormMode } from './formFields.js';

/** A row that can be picked: whole, as an `onAfterChange` may read any field of it, and with what names it. */
export const pickSelection = (entity: EntityInfo): Selection => ({
  relations: labelOf(entity).selection.relations,
});

/** All that a form needs of its row, for one request. */
export function formSelection(entity: EntityInfo, mode: FormMode, session: SessionStore): Selection {
  const relations = { ...labelOf(entity).selection.relations };
  for (const member of formMembersOf(entity, mode)) {
    const relation = member instanceof FieldInfo ? member.reference : member;
    if (!relation || !session.rightsOf(relation.target).read) continue;
    const { kind, name, target } = relation;
    relations[name] = kind === 'belongsTo' ? pickSelection(target) : labelOf(target).selection;
  }
  return { relations, withRights: true };
}
