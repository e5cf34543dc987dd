import { isInline } from '../../model/children/isInline.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { absentStampsOf, keyPartsOf } from '../../model/existingTable.js';
import { FieldInfo } from '../../model/FieldInfo.js';
import type { HasMany } from '../../model/relations.js';
import { isGetter, type Member } from '../Member.js';
import type { SessionStore } from '../SessionStore.js';

export type FormMode = 'create' | 'edit';

/** One entry of a form. */
export interface FormField {
  name: string;
  label: string;
  /** The heading that it stands under. */
  group: string | undefined;
  isReadOnly: boolean;
}

/** The fields that the user may not set, and those among them that they may not see. */
export interface Locks {
  locked: readonly string[];
  hidden: readonly string[];
}

const isKeyGiven = (entity: EntityInfo): boolean =>
  !keyPartsOf(entity) && (entity.options.isKeyGiven ?? entity.options.key === 'text');

const isDownload = (member: Member) => member instanceof FieldInfo && member.storedAs === 'bytes';

export function displayTypeOf(member: Member, mode: FormMode): string {
  const { crud } = member;
  const declared = (mode === 'create' ? crud?.createFieldType : crud?.updateFieldType) ?? crud?.displayType;
  if (declared) return declared;
  if (member instanceof FieldInfo) return member.displayType;
  if (!member.isList) return 'section';
  // Children have screens of their own, reached from the detail page.
  return member.kind === 'manyToMany' ? 'reference-multicombobox' : 'hidden';
}

const rankOf = (member: Member) =>
  member.crud?.order ?? (member === member.entity.idField ? -Number.MAX_VALUE : Number.MAX_VALUE);

const inOrder = (members: Member[]) => members.sort((a, b) => rankOf(a) - rankOf(b));

/** What a form can show, in order: the members with `@CRUD` or, on a model that has none, all of its own. */
export function formMembersOf(entity: EntityInfo, mode: FormMode): Member[] {
  const hasCrud = entity.members.some(({ crud }) => crud);
  const absent = absentStampsOf(entity);
  const isShown = (member: Member) => {
    if (member === entity.idField && isKeyGiven(entity)) return true;
    if (displayTypeOf(member, mode) === 'hidden' || absent.includes(member.name)) return false;
    if (mode === 'create' && isDownload(member)) return false;
    if (member instanceof FieldInfo && member.isSystem) return mode === 'edit' && member.crud !== undefined;
    return member.crud !== undefined || !hasCrud || displayTypeOf(member, mode) === 'section';
  };
  return inOrder([...entity.members, ...entity.getters].filter(isShown));
}

/** What either form can show, in order. A create form becomes an edit form, and a table has rows of both kinds. */
export function membersOfBothForms(entity: EntityInfo): Member[] {
  const shown = new Set([...formMembersOf(entity, 'edit'), ...formMembersOf(entity, 'create')]);
  return inOrder([...entity.members, ...entity.getters].filter((member) => shown.has(member)));
}

/** The relations whose children this user's form holds. */
export const childRelationsOf = (entity: EntityInfo, session: SessionStore): HasMany[] =>
  membersOfBothForms(entity)
    .filter(isInline)
    .filter(({ name, target, inverse }) => {
      const rights = session.rightsOf(target);
      const isHidden =
        rights.hiddenFields.includes(inverse.field.name) ||
        session.rightsOf(entity).hiddenFields.includes(name);
      return rights.read && !isHidden;
    });

/** Whether a child's member is left out of its parent's form: the way back to the parent, and children of its own. */
export const isLeftOutOf = ({ inverse }: HasMany, member: Member): boolean =>
  member === inverse.field || isInline(member);

export function formFieldsOf(entity: EntityInfo, mode: FormMode, { locked, hidden }: Locks): FormField[] {
  return formMembersOf(entity, mode).flatMap((member) => {
    const { name, label, crud } = member;
    const field = entity.findField(name);
    const isReadOnly =
      locked.includes(name) ||
      isDownload(member) ||
      isGetter(member) ||
      field?.isFormula === true ||
      (field?.isSystem
        ? mode === 'edit'
        : crud?.isReadonly === true || displayTypeOf(member, mode) === 'displayfield');
    const isAbsent = hidden.includes(name) || (isReadOnly && field?.isWriteOnly);
    return isAbsent ? [] : { name, label, group: crud?.group, isReadOnly };
  });
}
