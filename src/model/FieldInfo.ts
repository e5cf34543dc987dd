import type { Scalar } from '../query/filter.js';
import { isEmpty } from '../query/isEmpty.js';
import type { FieldShape } from '../query/shape.js';
import type { Constraints, Declaration, Validator } from './declarations.js';
import type { EntityInfo } from './EntityInfo.js';
import type { EnumOptions, FieldType, StorageKind } from './fieldTypes/FieldType.js';
import { formattedType } from './fieldTypes/formatted.js';
import { fieldTypes, type FieldTypeName, type StoredType } from './fieldTypes/index.js';
import { richTextType } from './fieldTypes/richText.js';
import { parseFormula, type ParsedFormula } from './formula/parseFormula.js';
import { humanise } from './naming.js';
import type { CrudOptions } from './options.js';
import type { BelongsTo } from './relations.js';

const TYPE_OF_DISPLAY: Readonly<Record<string, FieldTypeName>> = {
  textarea: 'text',
  checkbox: 'boolean',
  datepicker: 'date',
  timepicker: 'time',
  datetimepicker: 'datetime',
  'enum-combobox': 'enum',
  file: 'file',
  richtext: 'text',
};

/** Undefined where a formula decides. */
function declaredType({ attribute, crud, validators = [] }: Declaration): StoredType | undefined {
  if (attribute?.type) return attribute.type;
  if (attribute?.options) return crud?.displayType === 'enum-list' ? 'enumList' : 'enum';
  if (attribute?.formula !== undefined) return undefined;
  const implied = validators.flatMap((validator) => validator.impliedType ?? []);
  const isBounded = validators.some(
    ({ constraints }) => (constraints?.min ?? constraints?.max) !== undefined,
  );
  if (implied.includes('integer')) return 'integer';
  return implied[0] ?? TYPE_OF_DISPLAY[crud?.displayType ?? ''] ?? (isBounded ? 'float' : 'string');
}

/** One field of an entity: a stored value, or a formula. */
export class FieldInfo {
  readonly label: string;
  /** @internal */
  readonly crud: CrudOptions | undefined;
  /** An enum's labels by key. */
  readonly options: EnumOptions | undefined;
  /** @internal */
  readonly validators: readonly Validator[];
  /** @internal */
  readonly constraints: Readonly<Constraints>;
  /** `id`, `created`, `modified` and `owner`. */
  readonly isSystem: boolean;
  /** A password: it can be set, but not read, filtered or sorted. */
  readonly isWriteOnly: boolean;
  /** The navigation, where this field is a foreign key. */
  reference: BelongsTo | undefined;
  /** @internal The option `column`. */
  readonly column: string | undefined;
  /** Whether its value is computed, so that it has no column and cannot be written. */
  readonly isFormula: boolean;
  /** @internal What `@attribute` was given. */
  readonly attribute: Readonly<Declaration['attribute']>;
  private readonly namesRichText: boolean;
  private readonly declaredType: StoredType | undefined;
  private parsed: ParsedFormula | undefined;
  private formatted: FieldType | undefined;

  /** @internal */
  constructor(
    readonly entity: EntityInfo,
    readonly name: string,
    declaration: Declaration,
    isSystem: boolean,
  ) {
    const { attribute, relation } = declaration;
    this.column = (relation?.kind === 'belongsTo' ? relation.column : undefined) ?? attribute?.column;
    this.crud = declaration.crud;
    this.label =
      this.crud?.name ??
      (name === 'id' ? 'ID' : humanise(declaration.relation ? name.replace(/Id$/, '') : name));
    this.options = declaration.attribute?.options;
    this.validators = declaration.validators ?? [];
    this.constraints = Object.assign(
      {},
      ...this.validators.map((validator) => validator.constraints),
    ) as Constraints;
    this.isSystem = isSystem;
    this.isWriteOnly = declaration.attribute?.isWriteOnly === true;
    this.isFormula = attribute?.formula !== undefined;
    this.attribute = attribute;
    const { displayType, createFieldType, updateFieldType, readFieldType } = this.crud ?? {};
    this.namesRichText = [displayType, createFieldType, updateFieldType, readFieldType].includes('richtext');
    this.declaredType = declaredType(declaration);
  }

  /** A foreign key has the type of its target's key. */
  get typeName(): StoredType {
    return (
      this.reference?.target.idField.declaredType ?? this.declaredType ?? this.formula?.typeName ?? 'string'
    );
  }

  /** @internal It is parsed on first use, so that model files can import each other. */
  get formula(): ParsedFormula | undefined {
    return this.isFormula ? (this.parsed ??= parseFormula(this, this.attribute?.formula)) : undefined;
  }

  /** @internal The declared type, as the field's `format` or rich text shows it. */
  get type(): FieldType {
    const type = fieldTypes[this.typeName];
    const format = this.crud?.format;
    if (format && type.isNumeric) return (this.formatted ??= formattedType(type, format));
    return this.isRichText ? richTextType : type;
  }

  /** @internal Whether any screen shows it as rich text, so that its value is HTML. */
  get isRichText(): boolean {
    return this.namesRichText && this.suits('richtext');
  }

  /** @internal Whether it shows as a picture. */
  get isImage(): boolean {
    return (this.crud?.readFieldType ?? this.crud?.displayType) === 'image' && this.suits('image');
  }

  /** @internal An app may have its own display type called `image` or `richtext`, for values that ours cannot show. */
  suits(displayType: string): boolean {
    const { storedAs, isFile = false } = fieldTypes[this.typeName];
    const isText = storedAs === 'text' && this.name !== 'id' && !this.reference;
    return displayType === 'image' ? isText || isFile : displayType !== 'richtext' || isText;
  }

  /** @internal */
  get textOf(): FieldType['textOf'] {
    return this.type.textOf;
  }

  /** @internal */
  get storedAs(): StorageKind {
    return this.type.storedAs;
  }

  /** @internal */
  get comparesAs(): FieldShape['comparesAs'] {
    return this.isWriteOnly ? 'nothing' : this.type.comparesAs;
  }

  /** @internal */
  get operandType(): FieldType {
    return this.type.operandType ?? this.type;
  }

  /** @internal */
  get isEmptyNull(): boolean {
    return this.type.isSequence === true;
  }

  /** @internal */
  get displayType(): string {
    return this.crud?.displayType ?? (this.reference ? 'reference-combobox' : this.type.displayType);
  }

  /** The value in this field's type: null for an empty one, undefined where it cannot be a value. */
  coerce(value: unknown): unknown {
    return isEmpty(value) ? null : this.type.coerce(value, this.options);
  }

  /** @internal Like `coerce`, for what a person typed. */
  parse(text: string, locale?: string): unknown {
    const isBlank = (this.type.comparesAs === 'text' ? text : text.trim()) === '';
    return isBlank ? null : this.type.parse(text, { locale, options: this.options });
  }

  /** @internal Text for an input, which `parse` reads back. */
  toText(value: unknown, locale?: string): string {
    return this.write('toText', value, locale);
  }

  /** @internal Text for reading. Keys are not grouped as quantities are. */
  format(value: unknown, locale?: string, isExact?: boolean): string {
    return this.write(this.name === 'id' || this.reference ? 'toText' : 'format', value, locale, isExact);
  }

  /** @internal Whether two values mean the same, as `1.50` and `1.5`, or null and undefined, do. */
  isSame(a: unknown, b: unknown): boolean {
    if (a === b) return true;
    const [left, right] = [this.coerce(a), this.coerce(b)];
    if (isEmpty(left) || isEmpty(right)) return left === null && right === null;
    return this.type.compare(left, right) === 0;
  }

  /** @internal */
  toOperand(value: unknown): Scalar | undefined {
    return this.operandType.coerce(value, this.options) as Scalar | undefined;
  }

  /** @internal */
  compare(a: Scalar, b: Scalar): number {
    return this.operandType.compare(a, b);
  }

  private write(method: 'toText' | 'format', value: unknown, locale?: string, isExact?: boolean): string {
    const typed = this.coerce(value);
    if (typed === null) return '';
    return typed === undefined
      ? String(value)
      : this.type[method](typed, { locale, options: this.options, isExact });
  }
}
