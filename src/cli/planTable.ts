import type { Column, Table } from '../data/postgraphile/Table.js';
import type { EntityOptions } from '../model/options.js';
import { STAMPS } from '../model/reservedNames.js';
import { labelFor } from './labels.js';
import { Names } from './Names.js';
import type { EntityPlan, HasManyPlan, MemberPlan } from './plan.js';
import { baseScalarOf, planColumn } from './planColumn.js';
import { claimNavigation, planHasMany, stemOf } from './planRelations.js';
import type { ColumnTypes } from './probeTypes.js';
import { withoutCreate } from './secrets.js';

interface Context {
  /** Those that get a model. */
  tables: readonly Table[];
  types: ColumnTypes;
  notes: string[];
}

const entityNameOf = ({ name }: Table) => name.replace(/^_/, '');

/** PostGraphile makes Latin singulars of `data` and `media`. */
const entityLabelOf = (table: Table) => labelFor(table.name.replace(/([Dd]at|Medi)um$/, '$1a'));

/** An ORM such as Prisma makes up a text `id` beside its time stamps. */
function hasRandomKey({ keys: [key = []], columns }: Table): boolean {
  const isTextId = key.length === 1 && key[0]?.name === 'id' && key[0].scalar === 'String';
  return isTextId && columns.some(({ stamp }) => stamp);
}

function keyOptionsOf(table: Table, isAttribute: boolean, { types, notes }: Context): EntityOptions {
  const [key = []] = table.keys;
  const [first] = key;
  if (!first || key.length > 1)
    return { key: 'text', keyField: key.map(({ name }) => name), isKeyGiven: false };
  const scalar = baseScalarOf(first, types.get(first));
  const type = scalar === 'Int' ? 'integer' : scalar === 'UUID' ? 'uuid' : 'text';
  const isOrmText = hasRandomKey(table);
  const isNeeded = first.isRequired && !isAttribute;
  if (isNeeded && isOrmText) notes.push(`${table.name}.id has no default, so a new row gets a random UUID.`);
  const isKeyGiven = isNeeded && type !== 'uuid' && !isOrmText;
  return {
    ...(type !== 'uuid' && { key: type }),
    ...(first.name !== 'id' && { keyField: first.name }),
    ...(isKeyGiven !== (type === 'text') && { isKeyGiven }),
  };
}

function planChildren(table: Table, names: Names, { tables, notes }: Context): HasManyPlan[] {
  return tables.flatMap((child) => {
    const references = child.references.filter(({ target }) => target === table);
    return references.flatMap(({ column }): HasManyPlan | [] => {
      if (!column.operators) {
        notes.push(
          `${table.name} lists no rows of ${child.name}: the server cannot filter them by ${column.name}.`,
        );
        return [];
      }
      const isOneToOne = child.keys.some((unique) => unique.length === 1 && unique[0] === column);
      const plural = child.listField.replace(/^_?all(?=[A-Z_])|Connection$/g, '').replace(/^_/, '');
      return planHasMany(names, {
        child: { name: entityNameOf(child), label: entityLabelOf(child), plural },
        foreignKey: column.attribute,
        stem: stemOf(column.name),
        isOneToOne,
        isAmbiguous: references.length > 1 || child === table,
      });
    });
  });
}

export function planTable(table: Table, context: Context): EntityPlan {
  const { tables, types, notes } = context;
  const [key = [], ...uniques] = table.keys;
  const targetOf = (column: Column) =>
    table.references.find((reference) => reference.column === column && tables.includes(reference.target))
      ?.target;
  const columns = table.columns.filter(
    (column) =>
      !STAMPS.includes(column.attribute) && (key.length > 1 || key[0] !== column || targetOf(column)),
  );
  const names = new Names();
  for (const { attribute } of columns) names.claim(attribute);

  const fields = columns.flatMap((column): MemberPlan | [] => {
    const target = targetOf(column);
    const stem = stemOf(column.name);
    const probed = types.get(column);
    const stamp = key.includes(column) ? undefined : column.stamp;
    const field = {
      name: column.attribute,
      label: target && stem.length === 1 ? entityLabelOf(target) : labelFor(target ? stem : column.name),
      isRequired: column.isRequired && !stamp,
      isUnique: uniques.some((unique) => unique.length === 1 && unique[0] === column),
      isReadonly:
        stamp !== undefined || (!column.isWritable && table.columns.some(({ isWritable }) => isWritable)),
      help: column.description,
      canSearch: target ? column.operators !== undefined : column.operators?.has('like') === true,
    };
    if (target) {
      const navigation = claimNavigation(names, stem, entityNameOf(target));
      return { kind: 'belongsTo', ...field, target: entityNameOf(target), navigation };
    }
    const type = planColumn(column, probed, (text) => notes.push(`${table.name}.${column.name} ${text}.`));
    if (!type) return [];
    return {
      kind: 'attribute',
      ...field,
      ...type,
      stamp,
      isRequired: field.isRequired && !type.isFilledByDatabase,
      isUnique: field.isUnique && type.type !== 'json',
    };
  });
  const members = [...fields, ...planChildren(table, names, context)];
  for (const [name, reason] of table.unmapped) notes.push(`${table.name}.${name} is left out: ${reason}.`);

  const entity: EntityPlan = {
    name: entityNameOf(table),
    label: entityLabelOf(table),
    options: keyOptionsOf(
      table,
      key.every((column) => columns.includes(column)),
      context,
    ),
    isUser: false,
    hasRandomKey: hasRandomKey(table),
    members,
    uniques: table.keys
      .filter((unique) => unique.length > 1)
      .map((unique) => unique.map(({ attribute }) => attribute)),
    actions: [
      'read',
      ...(['create', 'update', 'delete'] as const).filter((action) => table.mutations[action].length > 0),
    ],
  };
  const missing = table.required.find((name) => table.unmapped.has(name));
  if (missing) withoutCreate(entity, missing, notes);
  return entity;
}
