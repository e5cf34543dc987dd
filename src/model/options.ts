import type { Comparison } from '../query/comparison.js';
import type { UntypedCondition } from '../query/condition.js';
import type { EnumOptions } from './fieldTypes/FieldType.js';
import type { FieldTypeName } from './fieldTypes/index.js';
import type { Formula } from './formula/Formula.js';
import type { AnyModel } from './Model.js';

export interface EntityOptions {
  /** The plural in the GraphQL schema. Default: the name with `s`. */
  plural?: string;
  /** The plural on screen. Default: the English plural of the label. */
  pluralLabel?: string;
  /** Default: `uuid`. A `text` key is given by whoever creates the row. A `bigint` key is a string of digits. */
  key?: 'uuid' | 'integer' | 'bigint' | 'text';
  /**
   * What another backend calls the key, where that is not `id`. Several attributes make up one `text` key. An empty
   * list says that a `table` has no key, so that its rows can only be read.
   */
  keyField?: string | readonly string[];
  /** Whether the create form asks for the key. Default: for a `text` key only. */
  isKeyGiven?: boolean;
  /** A table or view that exists already, as `film` or `sales.order`. The server never changes its definition. */
  table?: string;
  /** The columns of `table` for the fields that every entity has. `id` defaults to `id`, and the rest to none. */
  columns?: { id?: string; created?: string; modified?: string; owner?: string; _version?: string };
  /** A name from the server's `databases`. */
  database?: string;
  /** Fields to index, alone or together. References and unique fields have an index already. */
  indexes?: readonly (string | readonly string[])[];
}

export interface AttributeOptions {
  /** Default: what the validators and the `displayType` imply, else `string`. */
  type?: FieldTypeName;
  /** An enum's labels by key. */
  options?: EnumOptions;
  /** Its column in the entity's `table`. Default: the field's name. */
  column?: string;
  /** Computes the value, so that the field has no column. */
  formula?: Formula;
  /** The rows on which the field applies. Elsewhere it is not shown and not validated, and its value is kept. */
  when?: UntypedCondition;
}

export type OnDelete = 'restrict' | 'cascade' | 'setNull';

/** A row whose class the compiler does not know. */
export type UntypedRow = AnyModel & Readonly<Record<string, unknown>>;

export interface BelongsToOptions<Row extends AnyModel = AnyModel> {
  /** The navigation's name. Default: the field's name without `Id`. */
  as?: string;
  /** What deleting the target does to this row. Default: `restrict`. */
  onDelete?: OnDelete;
  /** Its column in the entity's `table`. Default: the field's name. */
  column?: string;
  /** The targets that a row may point at, as in `(order: Order) => ({ customerId: order.customerId })`. */
  where?(row: Row): UntypedCondition | boolean;
  /** On a reference to the same entity: no row may become its own ancestor. */
  isTree?: boolean;
}

export type DisplayType =
  | 'textfield'
  | 'textarea'
  | 'password'
  | 'checkbox'
  | 'datepicker'
  | 'timepicker'
  | 'datetimepicker'
  | 'displayfield'
  | 'enum-combobox'
  | 'reference-combobox'
  | 'reference-multicombobox'
  | 'file'
  | 'image'
  | 'richtext'
  | 'rows'
  | 'hidden'
  | (string & {});

export interface SearchTerm {
  /** The value to compare with. Several mean any of them. */
  query: string | string[];
  extraOptions?: { case?: string };
}

/** How a field appears on screen. The callbacks are methods so that they can name their own value and model types. */
export interface CrudOptions {
  /** The label. */
  name: string;
  displayType?: DisplayType;
  /** The display type on the create form. */
  createFieldType?: DisplayType;
  /** The display type on the edit form. */
  updateFieldType?: DisplayType;
  /** The display type on the detail page. */
  readFieldType?: DisplayType;
  /** Whether the list shows this column at first. */
  headerColumn?: boolean;
  /** Lower comes first. Fields without one follow, as declared. */
  order?: number;
  /** The heading to show the field under. */
  group?: string;
  help?: string;
  /** Shows the field as text in forms. To protect it, use an ACL's `readOnlyFields`. */
  isReadonly?: boolean;
  /** How a number is shown, such as `{ style: 'currency', currency: 'EUR' }`. */
  format?: Intl.NumberFormatOptions;
  searchable?: boolean;
  searchFunction?: Comparison;
  /** Gives null where the text cannot be a value of the field. */
  searchTransform?(text: string, options: EnumOptions): SearchTerm | null;
  /** Gives text or a React node to show in place of the value. */
  displayFunction?(value: unknown, model: AnyModel): unknown;
  inputProps?: Readonly<Record<string, unknown>>;
  onAfterChange?(model: AnyModel): void;
}
