import type { FieldTypeName } from '../model/fieldTypes/index.js';
import type { EntityOptions, OnDelete } from '../model/options.js';

interface Named {
  name: string;
  label: string;
}

interface FieldPlan extends Named {
  isRequired?: boolean;
  isUnique?: boolean;
  isReadonly?: boolean;
  help?: string | undefined;
  /** False where the server cannot filter on it. */
  canSearch?: boolean;
  /** Its column in an existing table, where that has another name. */
  column?: string | undefined;
  /** The value that a new row starts with, in TypeScript. */
  initial?: string | undefined;
  /** Whether a list needs it more or less than its type suggests. */
  prominence?: 'high' | 'low' | undefined;
}

export interface AttributePlan extends FieldPlan {
  kind: 'attribute';
  type: FieldTypeName;
  options?: Record<string, string> | undefined;
  /** A decimal that stands for an integer of 64 bits. */
  isWhole?: boolean;
  /** Text that stands for a value of another type, and is no use in a list or a label. */
  isOpaque?: boolean;
  /** It has to be sent with a new row, and a trigger replaces it. */
  isFilledByDatabase?: boolean;
  /** A time stamp that the adapter or the database sets. */
  stamp?: 'created' | 'modified' | undefined;
  /** A field that every model has. It is declared only to put it in the list. */
  isInherited?: boolean;
  maxLength?: number | undefined;
  min?: string | undefined;
  max?: string | undefined;
  /** What a column that refuses null holds where there is nothing to say, in TypeScript: `''` or `[]`. */
  blank?: string;
}

export interface BelongsToPlan extends FieldPlan {
  kind: 'belongsTo';
  target: string;
  navigation: string;
  onDelete?: OnDelete | undefined;
}

export interface HasManyPlan extends Named {
  kind: 'hasMany';
  target: string;
  foreignKey: string;
  /** Whether it is a `@hasOne`. */
  isSingle?: boolean;
}

export interface ManyToManyPlan extends Named {
  kind: 'manyToMany';
  target: string;
  through: string;
  from?: string | undefined;
}

export type MemberPlan = AttributePlan | BelongsToPlan | HasManyPlan | ManyToManyPlan;

/** One model, before it is text. */
export interface EntityPlan extends Named {
  options: EntityOptions;
  isUser: boolean;
  members: MemberPlan[];
  /** A text key that an ORM makes up, which means nothing to people. */
  hasRandomKey?: boolean;
  /** A key that people know by a name of its own, such as a country's code. */
  namedKey?: { label: string; maxLength: number | undefined } | undefined;
  /** The unique keys of several fields. */
  uniques?: string[][];
  /** What the schema has a field for. */
  actions: ('read' | 'create' | 'update' | 'delete')[];
}

export interface Plan {
  backend: 'reference' | 'csharpbot' | 'postgraphile' | 'database';
  entities: EntityPlan[];
  /** What was left out or guessed, a sentence each. */
  notes: string[];
}
