import { computed } from 'mobx';
import type { Selection } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { labelOf } from '../../model/labelOf.js';
import { isKeyShown } from '../../model/search.js';
import { isSortable } from '../../query/comparison.js';
import type { Admin } from '../AdminContext.js';
import { customViewOf } from '../customViewOf.js';
import { isField, isGetter, type Member } from '../Member.js';
import { selectionFor, shownMembers, systemMembers } from '../shownMembers.js';
import type { ListPreferences } from './ListPreferences.js';

/** How many fields a list shows where none is a `headerColumn`. */
const USUAL_COUNT = 6;
/** How many rows of a to-many relation a cell names. */
export const MOST_IN_CELL = 3;

/** Which columns a list can show and does show, and what follows from that for loading and sorting. */
export class ListColumns {
  private readonly chosen = computed(() => this.choose(), {
    equals: (a, b) => a.length === b.length && a.every((member, at) => member === b[at]),
  });

  constructor(
    private readonly admin: Admin,
    private readonly entity: EntityInfo,
    private readonly preferences: ListPreferences,
    private readonly options: { columns?: readonly string[] | undefined; without?: string | undefined },
  ) {}

  /** All that the user may choose from. */
  get available(): Member[] {
    const { entity, admin, options } = this;
    const all = [...shownMembers(entity, admin.session), ...systemMembers(entity, admin.session)];
    return all.filter(({ name }) => name !== options.without);
  }

  get shown(): Member[] {
    return this.chosen.get();
  }

  /** Undefined goes back to the usual ones. */
  show(columns: readonly string[] | undefined): void {
    this.preferences.update(() => ({ columns }));
  }

  /** Only the fields shown, unless the app's own code is given the row and may read any. */
  get selection(): Selection {
    const { entity, admin, shown } = this;
    const selection = selectionFor(entity, shown, MOST_IN_CELL + 1);
    const needsWholeRows =
      admin.customisations.get(entity)?.rowActions?.length ||
      shown.some((member) => customViewOf(member, admin));
    return needsWholeRows ? { ...selection, fields: undefined } : selection;
  }

  /** What sorting by a column means: its field, or the label of what it refers to. None where it has no order. */
  sortPathsOf(member: Member | undefined): string[] {
    if (!member || isGetter(member) || (!isField(member) && member.isList)) return [];
    const { session } = this.admin;
    // A backend that cannot filter by a formula does not know it at all.
    const isKnown = ({ entity, name, isFormula }: FieldInfo) => !isFormula || session.canFilter(entity, name);
    const hasOrder = (field: FieldInfo) =>
      isSortable(field) && !field.type.isFile && !field.isRichText && isKnown(field);
    const reference = isField(member) ? member.reference : member;
    if (!reference) return hasOrder(member as FieldInfo) ? [member.name] : [];
    const { read, hiddenFields } = session.rightsOf(reference.target);
    return labelOf(reference.target)
      .fields.filter((field) => read && hasOrder(field) && !hiddenFields.includes(field.name))
      .map(({ name }) => `${reference.name}.${name}`);
  }

  private choose(): Member[] {
    const { available } = this;
    const named = (names: readonly string[] = []) =>
      [...new Set(names)].flatMap((name) => available.find((member) => member.name === name) ?? []);
    const firstOf = (...candidates: Member[][]) => candidates.find((members) => members.length > 0);
    const chosen = firstOf(named(this.preferences.current.columns), named(this.options.columns));
    if (chosen) return chosen;
    const { idField } = this.entity;
    const usual = firstOf(
      available.filter(({ crud }) => crud?.headerColumn),
      available.filter((member) => isField(member) && !member.isSystem).slice(0, USUAL_COUNT),
    ) ?? [idField];
    const lacksKey =
      isKeyShown(this.entity) && idField.crud?.headerColumn !== false && !usual.includes(idField);
    return lacksKey ? [...named(['id']), ...usual] : usual;
  }
}
