import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { coerceUuid } from '../../../src/model/fieldTypes/uuid.js';
import type { CatalogColumn, CatalogTable, ColumnFamily } from '../db/catalog/Catalog.js';
import type { Surroundings } from '../db/existing/ExistingTables.js';
import type { SqlDialect } from '../db/SqlDialect.js';
import { BoundColumn } from './BoundColumn.js';
import { areAlike, listOf } from './likeNames.js';
import { mappingOf, VERSION } from './StorageMapping.js';

/** What start-up has to say of the models. A mistake stops it. */
export interface Findings {
  mistakes: string[];
  warnings: string[];
}

const KEYS: Partial<Record<ColumnFamily, string>> = { integer: 'integer', bigint: 'bigint', uuid: 'uuid' };

function adviceFor(field: FieldInfo | undefined, { family, isArray }: CatalogColumn): string {
  if (!field) return 'A version needs a column of whole numbers';
  if (field.name === 'id') return `Give the entity key: '${KEYS[family] ?? 'text'}'`;
  if (field.reference)
    return `A reference has the type of the key of ${field.reference.target.modelClass.name}`;
  if (field.isSystem) return 'Take it out of `columns`, and declare a field for it';
  return `Give it the type '${isArray ? 'list' : family === 'other' || family === 'text' ? 'string' : family}'`;
}

/** Where the column's type would take the field's, but its values do not. */
function isUnsuited(field: FieldInfo | undefined, { family, declaredType, sample }: CatalogColumn): boolean {
  if (field?.storedAs === 'integer' && family === 'bigint') {
    // A reference holds only its target's keys. And one large value in SQLite's `integer` should not stop the next start.
    return field.name === 'id' || !(field.reference || /^int(eger)?$/i.test(declaredType));
  }
  return field?.storedAs === 'uuid' && sample !== undefined && coerceUuid(sample) !== sample;
}

function compareOptions(field: FieldInfo, { labels, name }: CatalogColumn, findings: Findings): void {
  if (!labels || !field.options) return;
  const subject = `${field.entity.modelClass.name}.${field.name}`;
  const keys = Object.keys(field.options);
  const [unknown, missing] = [
    keys.filter((key) => !labels.includes(key)),
    labels.filter((key) => !keys.includes(key)),
  ];
  if (unknown.length > 0) {
    findings.mistakes.push(
      `${subject} has the options ${listOf(unknown)}, which the column "${name}" lacks. Its options' keys have to be among ${listOf(labels)}.`,
    );
  } else if (missing.length > 0) {
    findings.warnings.push(
      `${subject} lacks the options ${listOf(missing)} of the column "${name}", so those values are shown as empty.`,
    );
  }
}

function missingColumn(entity: EntityInfo, name: string, wanted: string, table: CatalogTable): string {
  const primary = table.constraints.find(({ kind }) => kind === 'primary')?.columns ?? [];
  const alike = table.columns.find((column) => areAlike(column.name, wanted))?.name;
  const write = (column: string) =>
    entity.findField(name)?.isSystem === false ? `column: '${column}'` : `columns: { ${name}: '${column}' }`;
  let advice = alike
    ? `Write ${write(alike)}`
    : `It has ${listOf(table.columns.map((column) => column.name))}`;
  if (name === 'id' && !alike) {
    if (primary.length === 1) advice = `Write ${write(primary[0] ?? '')}`;
    else if (primary.length > 1) advice = `Name the fields for ${listOf(primary)} in \`keyField\``;
    else advice = 'Name its key with columns: { id }, or write keyField: [] if it has none';
  }
  return `${entity.modelClass.name}.${name} needs the column "${wanted}", which "${table.name}" lacks. ${advice}.`;
}

/** Checks each of an entity's columns against the table, and gives those that fit. */
export function bindColumns(
  entity: EntityInfo,
  table: CatalogTable,
  dialect: SqlDialect,
  surroundings: Surroundings,
  findings: Findings,
): BoundColumn[] {
  const mapping = mappingOf(entity);
  const { existing } = dialect;
  return [...entity.storedFields.map(({ name }) => name), VERSION].flatMap((name) => {
    const [field, wanted] = [entity.findField(name), mapping.findColumn(name)];
    if (wanted === undefined) return [];
    const subject = `${entity.modelClass.name}.${name}`;
    const facts = table.columns.find((column) => existing.isSameName(column.name, wanted));
    const kind = field?.storedAs ?? 'integer';
    const form = facts && !isUnsuited(field, facts) && existing.formOf(kind, facts, surroundings);
    if (!facts) findings.mistakes.push(missingColumn(entity, name, wanted, table));
    else if (facts.isDenied)
      findings.mistakes.push(`${subject} has the column "${wanted}", which this role may not read.`);
    else if (!form) {
      findings.mistakes.push(
        `${subject} has the type ${field?.typeName ?? kind}, which does not fit the column "${wanted}" (${facts.declaredType || 'without a type'}) or its values. ${adviceFor(field, facts)}.`,
      );
    } else {
      const column = new BoundColumn(dialect, name, kind, facts.name, facts, form);
      if (field) compareOptions(field, facts, findings);
      if (field && name !== 'id' && kind !== 'text') column.tolerate(field);
      return column;
    }
    return [];
  });
}
