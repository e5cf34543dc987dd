import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { isEmpty } from '../../query/isEmpty.js';
import { namesakesOf, tellingFields } from '../../state/form/namesakes.js';
import { isolate } from '../../state/messages/isolate.js';
import { useText } from '../../state/messages/useText.js';
import { useLabels } from '../../state/useLabels.js';

/** The end of a UUID is its random part. */
export const shortKey = ({ idField }: EntityInfo, row: AnyModel): string =>
  `#${idField.format(row.id).slice(idField.storedAs === 'uuid' ? -8 : 0)}`;

/** For each row that shares its label with another, a text that tells them apart: values that differ, else its key. */
export function useNamesakeDetails(entity: EntityInfo, rows: readonly AnyModel[]): Map<AnyModel, string> {
  const { t, locale } = useText();
  const groups = namesakesOf(rows);
  const fields = tellingFields(entity, groups);
  const { reference } = fields.find((field) => field.reference) ?? {};
  const ids = reference ? groups.flat().flatMap((row) => stateOf(row).get(reference.field.name) ?? []) : [];
  const nameOf = useLabels(reference?.target, [...new Set(ids)]);

  const textOf = (row: AnyModel, field: FieldInfo) => {
    const value = stateOf(row).get(field.name);
    if (isEmpty(value) || value === '') return [];
    if (field.reference) return nameOf(value);
    if (field.comparesAs === 'text' || field.type.hasOptions) return field.format(value, locale);
    const shown = field.storedAs === 'boolean' ? t(value ? 'yes' : 'no') : field.format(value, locale);
    return `${field.label}: ${shown}`;
  };
  const partsOf = (row: AnyModel) => fields.flatMap((field) => textOf(row, field));
  const details = new Map<AnyModel, string>();
  for (const group of groups) {
    const alike = new Set(namesakesOf(group, (row) => partsOf(row).join()).flat());
    for (const row of group) {
      const needsKey = !isEmpty(row.id) && (alike.has(row) || partsOf(row).length === 0);
      const parts = needsKey ? [...partsOf(row), shortKey(entity, row)] : partsOf(row);
      details.set(row, parts.map((part) => isolate(part)).join(' · '));
    }
  }
  return details;
}
