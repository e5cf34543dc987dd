import type { Scalar } from './filter.js';

/** What a query has to know about a field. The model layer supplies it. */
export interface FieldShape {
  readonly name: string;
  /** Which comparisons apply: text can be matched, dates have parts, and lists of text have members. */
  readonly comparesAs: 'text' | 'date' | 'ordered' | 'exact' | 'list' | 'nothing';
  /** A password, of which no query may even ask whether it is set. */
  readonly isWriteOnly?: boolean;
  /** A list without items meets `isNull`. */
  readonly isEmptyNull?: boolean;
  /** For a field that holds markup: its words, which are what text is matched with. */
  readonly textOf?: ((markup: string) => string) | undefined;
  /** The value in this field's type, or undefined where it cannot be one. */
  toOperand(value: unknown): Scalar | undefined;
  compare(a: Scalar, b: Scalar): number;
}

export interface RelationShape {
  readonly name: string;
  readonly kind: 'belongsTo' | 'hasMany' | 'manyToMany';
  /** False for a `@belongsTo`, and for a `@hasOne`, whose kind is `hasMany`. */
  readonly isList: boolean;
  readonly target: EntityShape;
}

export interface EntityShape {
  readonly name: string;
  readonly fields: readonly FieldShape[];
  readonly relations: readonly RelationShape[];
  findField(name: string): FieldShape | undefined;
  findRelation(name: string): RelationShape | undefined;
}
