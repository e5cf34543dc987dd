import { nameOfModel } from '../../model/displayNameOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { oneLine } from './matchRank.js';

const MOST_FIELDS = 2;

/** The groups of two or more rows that have the same text. */
export function namesakesOf(rows: readonly AnyModel[], textOf = nameOfModel): AnyModel[][] {
  const groups = new Map<string, AnyModel[]>();
  for (const row of rows) {
    const text = oneLine(textOf(row)).normalize();
    const group = groups.get(text) ?? [];
    group.push(row);
    groups.set(text, group);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

const isTelling = ({ isSystem, isWriteOnly, displayType, type, reference }: FieldInfo) =>
  !isSystem &&
  !isWriteOnly &&
  !['password', 'hidden'].includes(displayType) &&
  (reference !== undefined || !(type.isLong || type.storedAs === 'uuid' || type.storedAs === 'bytes'));

/** A few fields in which namesakes differ, the list's columns first. At most one of them is a reference. */
export function tellingFields(entity: EntityInfo, namesakes: readonly AnyModel[][]): FieldInfo[] {
  const rank = (field: FieldInfo) => (field.crud?.headerColumn ? 0 : field.crud ? 1 : 2);
  const chosen: FieldInfo[] = [];
  let groups = namesakes;
  for (const field of entity.fields.filter(isTelling).sort((a, b) => rank(a) - rank(b))) {
    if (chosen.length === MOST_FIELDS || (field.reference && chosen.some(({ reference }) => reference)))
      continue;
    const valueOf = (row: AnyModel) => field.toText(stateOf(row).get(field.name));
    if (groups.every((group) => new Set(group.map(valueOf)).size === 1)) continue;
    chosen.push(field);
    groups = groups.flatMap((group) => namesakesOf(group, valueOf));
  }
  return chosen;
}
