import type { Selection } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { keyPartsOf } from '../model/existingTable.js';
import type { FieldInfo } from '../model/FieldInfo.js';
import { labelOf } from '../model/labelOf.js';
import { mergeSelections } from '../model/mergeSelections.js';
import { selectionOfGetters } from '../model/selectionOfGetters.js';
import { isField, isGetter, type Member } from './Member.js';
import type { Text } from './messages/Text.js';
import type { SessionStore } from './SessionStore.js';

/** The members that the user can read on some row, in their order. A model without any `@CRUD` shows all of its own. */
export function shownMembers(entity: EntityInfo, session: SessionStore): Member[] {
  const { hiddenFields } = session.rightsOf(entity);
  const isDescribed = entity.members.some(({ crud }) => crud);
  const rank = ({ crud }: Member) => crud?.order ?? Number.MAX_SAFE_INTEGER;
  return [...entity.members, ...entity.getters]
    .filter((member) => {
      const { crud, name } = member;
      if (hiddenFields.includes(name) || (crud?.readFieldType ?? crud?.displayType) === 'hidden')
        return false;
      if (!isField(member)) return session.rightsOf(member.target).read && (crud || !isDescribed);
      return !member.isWriteOnly && (crud || (!isDescribed && !member.isSystem));
    })
    .sort((a, b) => rank(a) - rank(b));
}

/** The key and the time stamps, where the model does not show them itself. A key that is made of fields shows as those. */
export const systemMembers = (entity: EntityInfo, session: SessionStore): FieldInfo[] =>
  [...(keyPartsOf(entity) ? [] : ['id']), 'created', 'modified']
    .map((name) => entity.field(name))
    .filter(({ crud, name }) => !crud && !session.rightsOf(entity).hiddenFields.includes(name));

/** What to load to name a row and to show these members, with at most `take` rows of a to-many relation. */
export function selectionFor(entity: EntityInfo, members: readonly Member[], take: number): Selection {
  const own = mergeSelections(labelOf(entity).selection, selectionOfGetters(members.filter(isGetter)));
  const relations: Record<string, Selection> = {};
  for (const member of members) {
    if (!isField(member)) relations[member.name] = { ...labelOf(member.target).selection, take };
    else if (member.reference) relations[member.reference.name] = labelOf(member.reference.target).selection;
  }
  return {
    fields: [
      ...(own.fields ?? []),
      ...members.filter((member) => isField(member) && !isGetter(member)).map(({ name }) => name),
    ],
    relations: mergeSelections({ relations }, own).relations,
    withRights: true,
  };
}

/** A member's label. Those of the time stamps are ours, and so are in the message table. */
export function memberLabel(member: Member, { t }: Text): string {
  const { name, crud, label } = member;
  return !crud && (name === 'created' || name === 'modified') ? t(`field.${name}`) : label;
}
