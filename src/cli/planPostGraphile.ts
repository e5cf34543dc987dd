import { getNamedType, isEnumType, type GraphQLSchema } from 'graphql';
import { readTables } from '../data/postgraphile/readTables.js';
import type { Column, Table } from '../data/postgraphile/Table.js';
import type { FieldTypeName } from '../model/fieldTypes/FieldType.js';
import { humanise, lowerFirst, upperFirst } from '../model/naming.js';
import type { EntityOptions } from '../model/options.js';
import { STAMPS } from '../model/reservedNames.js';
import { addManyToMany } from './addManyToMany.js';
import { enumOptions } from './enumOptions.js';
import { Names } from './Names.js';
import type { AttributePlan, EntityPlan, MemberPlan, Plan } from './plan.js';
import { looksLong, TYPE_OF_SCALAR } from './scalars.js';

const isUsable = (table: Table) => table.keys.length > 0 && !table.name.startsWith('_');

/** What a foreign key's name says about the row that it points at. */
const stemOf = ({ name }: Column) => name.replace(/(?<=.)(Id|Uuid|Fk|No|Code|Key)$/, '');

const canFilter = ({ filter }: Table, { name }: Column) => filter?.getFields()[name] !== undefined;

function typeOf(
  table: Table,
  column: Column,
  notes: string[],
): Pick<AttributePlan, 'type' | 'options' | 'isWhole'> {
  const { type, isList, name } = column;
  if (isList) return { type: 'json' };
  const options = isEnumType(type) ? enumOptions(type) : undefined;
  if (options) return { type: 'enum', options };
  if (type.name === 'BigInt') return { type: 'decimal', isWhole: true };
  const known: FieldTypeName | undefined = TYPE_OF_SCALAR[type.name.toLowerCase()];
  if (!known) notes.push(`${table.name}.${name} is plain text, as no field type matches ${type.name}.`);
  return { type: known === 'string' && looksLong(name) ? 'text' : (known ?? 'string') };
}

function keyOptionsOf(key: Column[], isAttribute: boolean): EntityOptions {
  const [first] = key;
  if (!first || key.length > 1)
    return { key: 'text', keyField: key.map(({ name }) => name), isKeyGiven: false };
  const type = first.type.name === 'Int' ? 'integer' : /^uuid$/i.test(first.type.name) ? 'uuid' : 'text';
  const isKeyGiven = first.isRequired && !isAttribute;
  return {
    ...(type !== 'uuid' && { key: type }),
    ...(first.name !== 'id' && { keyField: first.name }),
    ...(isKeyGiven !== (type === 'text') && { isKeyGiven }),
  };
}

function planTable(table: Table, tables: Table[], notes: string[]): EntityPlan {
  const [key = [], ...uniques] = table.keys;
  const referenceOf = (column: Column) =>
    table.references.find((reference) => reference.column === column && isUsable(reference.target));
  const columns = table.columns.filter(
    (column) =>
      !STAMPS.includes(column.attribute) && (key.length > 1 || key[0] !== column || referenceOf(column)),
  );
  const names = new Names();
  for (const { attribute } of columns) names.claim(attribute);

  const members = columns.map((column): MemberPlan => {
    const target = referenceOf(column)?.target.name;
    const stem = stemOf(column);
    const field = {
      name: column.attribute,
      label: humanise(target ? stem : column.name),
      isRequired: column.isRequired,
      isUnique: !column.isList && uniques.some((unique) => unique.length === 1 && unique[0] === column),
      isReadonly: !column.isWritable && table.columns.some(({ isWritable }) => isWritable),
      help: column.description,
      canSearch: canFilter(table, column) && (target !== undefined || column.type.name === 'String'),
    };
    if (!target) return { kind: 'attribute', ...field, ...typeOf(table, column, notes) };
    return {
      kind: 'belongsTo',
      ...field,
      target,
      navigation: names.claim(stem, `${stem.replace(/^_+/, 'x')}${target}`),
    };
  });

  for (const child of tables) {
    const references = child.references.filter(({ target }) => target === table);
    for (const { column } of references) {
      if (!canFilter(child, column)) {
        notes.push(
          `${table.name} lists no rows of ${child.name}: the server cannot filter them by ${column.name}.`,
        );
        continue;
      }
      const isOneToOne = child.keys.some((unique) => unique.length === 1 && unique[0] === column);
      const plural = lowerFirst(child.listField.replace(/^all(?=[A-Z])|Connection$/g, ''));
      const short = isOneToOne ? lowerFirst(child.name) : plural;
      const long = `${short}By${upperFirst(stemOf(column))}`;
      const name = references.length > 1 || child === table ? names.claim(long) : names.claim(short, long);
      members.push({
        kind: 'hasMany',
        name,
        label: humanise(name),
        target: child.name,
        foreignKey: column.attribute,
      });
    }
  }
  for (const [name, reason] of table.unmapped) notes.push(`${table.name}.${name} is left out: ${reason}.`);

  return {
    name: table.name,
    label: humanise(table.name),
    options: keyOptionsOf(
      key,
      key.every((column) => columns.includes(column)),
    ),
    isUser: false,
    members,
    actions: [
      'read',
      ...(['create', 'update', 'delete'] as const).filter((action) => table.mutations[action].length > 0),
    ],
  };
}

/** The models for a PostGraphile schema, or undefined for a schema of another kind. */
export function planPostGraphile(schema: GraphQLSchema): Plan | undefined {
  const all = [...readTables(schema).values()];
  if (all.length === 0) return undefined;
  const tables = all.filter(isUsable);
  const notes = all
    .filter((table) => !isUsable(table))
    .map(({ name, keys }) =>
      keys.length > 0
        ? `${name} is left out: a model's name has to start with a letter.`
        : `${name} is left out: it has no key. A view gets one from a @primaryKey comment.`,
    );
  for (const { name, type } of Object.values(schema.getQueryType()?.getFields() ?? {})) {
    if (getNamedType(type).name.endsWith('Connection') && !all.some(({ listField }) => listField === name))
      notes.push(`${name} is left out: it is a function, or a view that cannot be filtered.`);
  }
  if (tables.every(({ filter }) => !filter))
    notes.push(
      'The server has no filters, which the admin needs. Add postgraphile-plugin-connection-filter.',
    );
  const entities = tables.map((table) => planTable(table, tables, notes));
  for (const [at, { keys }] of tables.entries()) {
    const join = entities[at];
    const isPairUnique = keys.some(
      (key) =>
        key.length === 2 &&
        key.every(({ attribute }) => join?.members.some(({ name }) => name === attribute)),
    );
    if (join && isPairUnique) addManyToMany(entities, join);
  }
  return { backend: 'postgraphile', entities, notes };
}
