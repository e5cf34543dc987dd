import type { DataRow, Selection, Values } from '../../model/Backend.js';
import { displayNameOf, nameOfModel } from '../../model/displayNameOf.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { absentStampsOf, keyPartsOf } from '../../model/existingTable.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { exactDigits } from '../../model/fieldTypes/digits.js';
import { linesOfHtml } from '../../model/fieldTypes/htmlLines.js';
import { labelOf } from '../../model/labelOf.js';
import { Model } from '../../model/Model.js';
import type { BelongsTo } from '../../model/relations.js';
import { isEmpty } from '../../query/isEmpty.js';
import { neutralise } from '../formulas.js';
import { BOM, csvLine, type Separator } from './csvLine.js';

/** One spelling for each value, in any locale and zone, which reads back as that value. */
function spell(field: FieldInfo, given: unknown, separator: Separator): string {
  if (isEmpty(given)) return '';
  if (field.storedAs === 'json') return neutralise(JSON.stringify(given));
  if (field.storedAs === 'datetime' && given instanceof Date) return given.toISOString();
  if (field.isRichText && typeof given === 'string') return neutralise(linesOfHtml(given));
  if (!field.type.isNumeric) return neutralise(typeof given === 'string' ? given : field.toText(given));
  const digits = Number.isSafeInteger(given) ? String(given as number) : exactDigits(given);
  if (digits === undefined) return neutralise(field.toText(given));
  return separator === ';' ? digits.replace('.', ',') : digits;
}

/** The columns of an entity's export: each field under its name, and after each reference its label. */
export class CsvLayout {
  private readonly fields: readonly FieldInfo[];

  constructor(
    entity: EntityInfo,
    hiddenFields: readonly string[] = [],
    private readonly separator: Separator = ',',
  ) {
    const absent = [...hiddenFields, ...absentStampsOf(entity), ...(keyPartsOf(entity) ? ['id'] : [])];
    this.fields = entity.fields.filter(
      ({ name, isWriteOnly, storedAs }) => !isWriteOnly && storedAs !== 'bytes' && !absent.includes(name),
    );
  }

  /** What to load of each row. */
  get selection(): Selection {
    const references = this.fields.flatMap(({ reference }) => reference ?? []);
    return {
      fields: this.fields.map(({ name }) => name),
      relations: Object.fromEntries(references.map(({ name, target }) => [name, labelOf(target).selection])),
    };
  }

  get header(): string {
    const names = this.fields.flatMap(({ name, reference }) => (reference ? [name, reference.name] : name));
    return BOM + csvLine(names, this.separator);
  }

  lines(rows: readonly object[]): string {
    const labels = new Map<string, string>();
    const labelIn = (row: Values, { name, target }: BelongsTo) => {
      const related = row[name] as DataRow | string | null | undefined;
      if (isEmpty(related) || typeof related === 'string') return neutralise(related ?? '');
      const key = `${name} ${String(related.id)}`;
      const label =
        labels.get(key) ??
        neutralise(related instanceof Model ? nameOfModel(related) : displayNameOf(target, related));
      if (!isEmpty(related.id)) labels.set(key, label);
      return label;
    };
    const lineOf = (row: Values) => {
      const cells: string[] = [];
      for (const field of this.fields) {
        cells.push(spell(field, row[field.name], this.separator));
        if (field.reference) cells.push(labelIn(row, field.reference));
      }
      return csvLine(cells, this.separator);
    };
    return (rows as Values[]).map(lineOf).join('');
  }
}
