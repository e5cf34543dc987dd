import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { hasExistingTable, keyPartsOf } from '../../../src/model/existingTable.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { STAMPS } from '../../../src/model/reservedNames.js';
import { quote } from '../../../src/query/EntityError.js';

/** What a row calls the number that changes whenever the row does. */
export const VERSION = '_version';

/** What a user's row calls its email address with the case folded, which is what sign-in looks up. */
export const LOGIN = '_login';

const SYSTEM_COLUMNS = ['id', ...STAMPS, VERSION];
const PART = String.raw`"(?:[^"]|"")+"|[^."]+`;
const TABLE_NAME = new RegExp(String.raw`^(?:(${PART})\.)?(${PART})$`);

const isName = (name: unknown): name is string =>
  typeof name === 'string' && name !== '' && !name.includes('\0');

function parseTableName({ modelClass, options: { table } }: EntityInfo): (string | undefined)[] {
  const match = isName(table) && TABLE_NAME.exec(table);
  if (!match) {
    throw new TypeError(
      `${modelClass.name} has the table ${quote(table)}. Write a name such as film or sales.order, with double quotes around a part that holds a dot or a quote.`,
    );
  }
  const [, schema, name] = match;
  return [schema, name].map((part) =>
    part?.startsWith('"') ? part.slice(1, -1).replaceAll('""', '"') : part,
  );
}

/** SQLite's column names ignore letter case, so the later of `memberID` and `memberId` is stored as `memberId_2`. */
function ownColumns(entity: EntityInfo): Map<string, string> {
  const { storedFields: fields, modelClass, options } = entity;
  if (options.columns)
    throw new TypeError(`${modelClass.name} has the option \`columns\`, which needs \`table\`.`);
  const columns = new Map([VERSION, ...(entity.isUser ? [LOGIN] : [])].map((name) => [name, name]));
  const used = new Set<string>();
  const declared = new Set(fields.map(({ name }) => name.toLowerCase()));
  for (const field of fields.toSorted((a, b) => Number(b.isSystem) - Number(a.isSystem))) {
    if (field.column !== undefined)
      throw entity.mistake(field.name, "has the option `column`, which needs the entity's option `table`");
    if (field.storedAs === 'bytes')
      throw entity.mistake(field.name, 'has the type "bytes", which needs `table`. For uploads, use "file"');
    const isTaken = (name: string) =>
      used.has(name.toLowerCase()) || (name !== field.name && declared.has(name.toLowerCase()));
    let column = field.name;
    for (let number = 2; isTaken(column); number++) column = `${field.name.slice(0, 60)}_${number}`;
    used.add(column.toLowerCase());
    columns.set(field.name, column);
  }
  return columns;
}

function givenColumns(entity: EntityInfo): Map<string, string> {
  const { storedFields: fields, modelClass, options } = entity;
  const columns = new Map<string, string>();
  const add = (name: string, column: unknown) => {
    if (!isName(column)) throw entity.mistake(name, `needs the name of a column, not ${quote(column)}`);
    const [other] = [...columns].find(([key, taken]) => key !== 'id' && taken === column) ?? [];
    if (other && name !== 'id') throw entity.mistake(name, `has the column "${column}", and so has ${other}`);
    columns.set(name, column);
  };
  for (const [name, column] of Object.entries<unknown>(options.columns ?? {})) {
    if (!SYSTEM_COLUMNS.includes(name)) {
      throw new TypeError(
        `${modelClass.name} has "${name}" in \`columns\`, which takes ${SYSTEM_COLUMNS.join(', ')}. Other fields have the option \`column\`.`,
      );
    }
    if (column !== undefined) add(name, column);
  }
  for (const { name, column, isSystem } of fields) if (!isSystem) add(name, column ?? name);
  return columns;
}

function checkKeyField(entity: EntityInfo, name: string): void {
  const field = entity.findField(name);
  if (!field)
    throw entity.mistake(
      name,
      `is in \`keyField\` but is not an attribute. For a key in a column of its own, write columns: { id: '${name}' }`,
    );
  if (field.isSystem || field.isFormula || field.comparesAs === 'nothing' || field.comparesAs === 'list')
    throw entity.mistake(name, 'cannot be part of a key');
}

/** Which table and columns hold an entity. Nothing else in the server makes a SQL name from a model's. */
export class StorageMapping {
  /** Whether someone else owns the table, so that the server runs no DDL on it. */
  readonly isExisting: boolean;
  /** Undefined where the database's search path decides. */
  readonly schema: string | undefined;
  readonly table: string;
  /** The declared fields that make up the key. An ordinary key has none. */
  readonly keyFields: readonly FieldInfo[];
  private readonly columns: Map<string, string>;

  /** Throws on a mistake in the model's names. */
  constructor(readonly entity: EntityInfo) {
    const { keyField, key } = entity.options;
    this.isExisting = hasExistingTable(entity);
    const [schema, name = entity.name] = this.isExisting ? parseTableName(entity) : [];
    this.schema = schema;
    this.table = name;
    this.columns = this.isExisting ? givenColumns(entity) : ownColumns(entity);
    const parts = (this.keyFields = keyPartsOf(entity) ?? []);
    if (!this.isExisting) return;

    const { columns } = this;
    if (keyField === undefined) {
      columns.set('id', columns.get('id') ?? 'id');
      return;
    }
    for (const part of [keyField].flat()) checkKeyField(entity, part);
    const column = parts.length === 1 ? columns.get(parts[0]?.name ?? '') : undefined;
    if (columns.has('id') && columns.get('id') !== column)
      throw entity.mistake('id', 'is in `columns`, but `keyField` names another key');
    if (column !== undefined) columns.set('id', column);
    else if (key !== 'text')
      throw entity.mistake('id', "is made of the row's values, so it needs key: 'text'");
  }

  /** The column of a field, `VERSION` or `LOGIN`. An existing table may have none for these two, the stamps and `id`. */
  findColumn(name: string): string | undefined {
    return this.columns.get(name);
  }

  /** Like `findColumn`, for a name that has to have one. */
  column(name: string): string {
    const column = this.columns.get(name);
    if (column === undefined) throw this.entity.mistake(name, 'has no column');
    return column;
  }

  /** The field that a column holds. Where that is also the key, it is the declared field and not `id`. */
  fieldIn(column: string): FieldInfo | undefined {
    return this.entity.fields.findLast(({ name }) => this.columns.get(name) === column);
  }
}

const mappings = new WeakMap<EntityInfo, StorageMapping>();

export function mappingOf(entity: EntityInfo): StorageMapping {
  let mapping = mappings.get(entity);
  if (!mapping) mappings.set(entity, (mapping = new StorageMapping(entity)));
  return mapping;
}
