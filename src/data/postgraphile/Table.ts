import type { GraphQLEnumType, GraphQLInputObjectType, GraphQLLeafType } from 'graphql';

export interface Column {
  /** The field's name in the schema. */
  name: string;
  /** Its name on a model, which differs where models keep that name for themselves. */
  attribute: string;
  description: string | undefined;
  type: GraphQLLeafType;
  /** The name of its type, or of a domain's base type where the schema gives that away. */
  scalar: string;
  isDomain: boolean;
  isList: boolean;
  /** Whether the server takes and gives JSON as text. */
  hasJsonAsText: boolean;
  /** What the connection-filter plugin can test it with. */
  operators: ReadonlySet<string> | undefined;
  /** False for a computed column, and for one that is omitted or lacks a needed index. */
  isInCondition: boolean;
  /** Of a type that the plugin has no operators for, such as `bytea`, `tsvector` or `xml`. */
  isOpaque: boolean;
  /** The schema calls a `smallint` an `Int` too, so this is learnt from the server's refusal. */
  isSmall?: boolean;
  isNullable: boolean;
  /** What its name says that it records. */
  stamp: 'created' | 'modified' | undefined;
  /** Whether a create has to give it. */
  isRequired: boolean;
  /** False for a computed or generated column. */
  isWritable: boolean;
}

/** A foreign key of one column. */
export interface Reference {
  column: Column;
  target: Table;
  /** The field that leads to the target. */
  field: string;
  /** The target's connection that leads back. */
  backField?: string;
}

export type Action = 'create' | 'update' | 'delete';

export interface Mutation {
  field: string;
  inputType: string;
  /** The input's field for the row or the patch. A delete has none. */
  valuesField: string | undefined;
  /** The payload's field for the row. */
  rowField: string;
  /** The columns that name the row. */
  key: string[];
}

/** What PostGraphile made of one table, whatever its inflector calls the parts. */
export interface Table {
  name: string;
  /** The root connection. */
  listField: string;
  filter: GraphQLInputObjectType | undefined;
  orderBy: GraphQLEnumType | undefined;
  columns: Column[];
  /** The unique keys, the primary one first. */
  keys: Column[][];
  references: Reference[];
  mutations: Record<Action, Mutation[]>;
  /** The fields that a create has to give, those that no model can hold included. */
  required: string[];
  /** The fields that no model can hold, each with the reason. */
  unmapped: Map<string, string>;
}
