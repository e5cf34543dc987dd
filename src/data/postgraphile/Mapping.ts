import type { Id, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { BelongsTo, RelationInfo } from '../../model/relations.js';
import { STAMPS } from '../../model/reservedNames.js';
import { badQuery } from '../../query/EntityError.js';
import { fits, toColumn } from './columnValues.js';
import type { Column, Reference, Table } from './Table.js';

/** Which parts of a table stand behind the parts of a model. */
export class Mapping {
  readonly table: Table;
  readonly key: Column[];

  constructor(
    readonly entity: EntityInfo,
    private readonly mappings: Mappings,
    table: Table | undefined,
  ) {
    if (!table)
      throw badQuery(`PostGraphile has no connection for ${entity.name}. Generate the models again.`);
    this.table = table;
    this.key = [entity.options.keyField ?? 'id'].flat().map((name) => {
      const column = table.columns.find((candidate) => candidate.name === name);
      if (!column)
        throw badQuery(`${entity.name} has no column "${name}" for its key. Set the option keyField.`);
      return column;
    });
  }

  /** The columns of a field: several for a composite key, and none for a stamp that the table lacks. */
  columnsOf(field: string): Column[] {
    if (field === 'id') return this.key;
    const column = this.table.columns.find(({ attribute }) => attribute === field);
    if (!column && !STAMPS.includes(field))
      throw badQuery(`PostGraphile's ${this.table.name} has no column for ${this.entity.name}.${field}.`);
    return column ? [column] : [];
  }

  get absentFields(): string[] {
    return STAMPS.filter((name) => this.columnsOf(name).length === 0);
  }

  /** Those without operators, and those that a model holds as text but that the database cannot match as text. */
  get unfilterableFields(): string[] {
    const fields = this.entity.fields.filter((field) => {
      const column =
        field.name === 'id'
          ? this.key[0]
          : this.table.columns.find(({ attribute }) => attribute === field.name);
      const isText = field.comparesAs === 'text' && !field.reference && column?.scalar !== 'BigInt';
      return !column?.operators?.has(isText ? 'like' : 'isNull');
    });
    return fields.map(({ name }) => name);
  }

  referenceOf(relation: BelongsTo): Reference | undefined {
    const [column] = this.mappings.of(relation.entity).columnsOf(relation.field.name);
    return this.mappings
      .of(relation.entity)
      .table.references.find((reference) => reference.column === column);
  }

  /** The schema's own field for a relation. */
  navigationOf(relation: RelationInfo): string | undefined {
    if (relation.kind === 'manyToMany') return undefined;
    return relation.kind === 'hasMany'
      ? this.referenceOf(relation.inverse)?.backField
      : this.referenceOf(relation)?.field;
  }

  /** A composite key is the JSON list of its parts. */
  idOf(wire: Values): unknown {
    const parts = this.key.map(({ name }) => wire[name]);
    return parts.length === 1 ? parts[0] : JSON.stringify(parts);
  }

  /** The key's columns for an id, or undefined where no row can have it. */
  keyOf(id: Id): Values | undefined {
    let parts: unknown = [id];
    try {
      if (this.key.length > 1) parts = JSON.parse(String(id));
    } catch {
      return undefined;
    }
    const list: unknown[] = Array.isArray(parts) ? parts : [];
    const isKey =
      list.length === this.key.length &&
      this.key.every((column, at) => list[at] !== null && fits(column, list[at]));
    return isKey
      ? Object.fromEntries(this.key.map((column, at) => [column.name, toColumn(column, list[at])]))
      : undefined;
  }
}

export class Mappings {
  private readonly known = new Map<EntityInfo, Mapping>();

  constructor(private readonly tables: ReadonlyMap<string, Table>) {}

  has(entity: EntityInfo): boolean {
    return this.tableOf(entity) !== undefined;
  }

  of(entity: EntityInfo): Mapping {
    let mapping = this.known.get(entity);
    if (!mapping) this.known.set(entity, (mapping = new Mapping(entity, this, this.tableOf(entity))));
    return mapping;
  }

  /** No model's name starts with an underscore, as those of Prisma's join tables do. */
  private tableOf({ name }: EntityInfo): Table | undefined {
    return this.tables.get(name) ?? this.tables.get(`_${name}`);
  }
}
