import type { StorageKind } from '../model/fieldTypes/FieldType.js';
import { fieldTypes } from '../model/fieldTypes/index.js';
import type { Columns } from './chooseColumns.js';
import { classNameOf } from './classNameOf.js';
import { call, Code, literal } from './literal.js';
import type { AttributePlan, BelongsToPlan, EntityPlan, MemberPlan, Plan } from './plan.js';

/** The values of the kinds that are not held as strings. */
const TYPESCRIPT_TYPE: Record<StorageKind, string | undefined> = {
  text: undefined,
  symbol: undefined,
  integer: 'number',
  bigint: undefined,
  float: 'number',
  decimal: undefined,
  boolean: 'boolean',
  date: undefined,
  time: undefined,
  datetime: 'Date',
  uuid: undefined,
  json: 'unknown',
  list: 'string[]',
  bytes: 'number',
};

const thunk = (name: string) => `() => ${classNameOf(name)}`;

const lengthLines = (maxLength: number | undefined) =>
  maxLength === undefined ? [] : [`@Validators.Length(0, ${maxLength})`];

/** A number that JavaScript would round is given as its digits. */
const boundLines = (name: string, digits: string | undefined) =>
  digits === undefined
    ? []
    : [`@Validators.${name}(${digits.length > 15 ? literal(digits) : Number(digits)})`];

function validatorLines(field: AttributePlan | BelongsToPlan): string[] {
  const { isWhole, maxLength, min, max } = field.kind === 'attribute' ? field : {};
  return [
    ...(field.isRequired ? ['@Validators.Required()'] : []),
    ...(field.isUnique ? ['@Validators.Unique()'] : []),
    ...(isWhole ? ["@Validators.Regex(/^-?\\d+$/, 'Enter a whole number.')"] : []),
    ...lengthLines(maxLength),
    ...boundLines('Min', min),
    ...boundLines('Max', max),
  ];
}

function crudLines(field: AttributePlan | BelongsToPlan, entity: EntityPlan, columns: Columns): string[] {
  const { name, label } = field;
  const { isFilledByDatabase, stamp, blank } = field.kind === 'attribute' ? field : {};
  return call('@CRUD', [], {
    name: label,
    displayType: isFilledByDatabase ? 'hidden' : undefined,
    createFieldType: stamp && 'hidden',
    headerColumn: columns.shown.has(name) || undefined,
    searchable: columns.searched.has(name) || undefined,
    isReadonly: field.isReadonly || undefined,
    help: field.help,
    // An input that is cleared gives no value.
    onAfterChange: blank
      ? new Code(`(row: ${classNameOf(entity.name)}) => (row.${name} ??= ${blank})`)
      : undefined,
  });
}

const property = ({ name, initial }: AttributePlan | BelongsToPlan, type: string) =>
  `${name}?: ${type}${initial === undefined ? '' : ` = ${initial}`};`;

function attributeLines(field: AttributePlan, entity: EntityPlan, columns: Columns): string[] {
  const { name, label, type, options, column } = field;
  const keys = Object.keys(options ?? {})
    .map(literal)
    .join(' | ');
  const { storedAs, isFile } = fieldTypes[type];
  const textType = isFile ? 'string | File' : keys && keys.length < 80 ? keys : 'string';
  const valueType = TYPESCRIPT_TYPE[storedAs] ?? textType;
  if (field.isInherited)
    return [
      ...call('@CRUD', [], { name: label, headerColumn: true }),
      `override ${name}: ${valueType} = undefined!;`,
    ];
  return [
    ...validatorLines(field),
    ...call('@attribute', [], { type: type === 'string' ? undefined : type, column, options }),
    ...crudLines(field, entity, columns),
    field.isFilledByDatabase ? `${name} = '';` : property(field, valueType),
  ];
}

export function renderMember(member: MemberPlan, entity: EntityPlan, plan: Plan, columns: Columns): string[] {
  if (member.kind === 'attribute') return attributeLines(member, entity, columns);
  const { name, label, target } = member;
  if (member.kind === 'belongsTo') {
    const { navigation, onDelete, column } = member;
    const isNumber = plan.entities.find((other) => other.name === target)?.options.key === 'integer';
    return [
      ...validatorLines(member),
      ...call('@belongsTo', [thunk(target)], {
        as: `${navigation}Id` === name ? undefined : navigation,
        column,
        onDelete: onDelete === 'restrict' ? undefined : onDelete,
      }),
      ...crudLines(member, entity, columns),
      property(member, isNumber ? 'number' : 'string'),
      `declare ${navigation}?: ${classNameOf(target)};`,
    ];
  }
  const isSingle = member.kind === 'hasMany' && member.isSingle;
  const relation =
    member.kind === 'hasMany'
      ? `@${isSingle ? 'hasOne' : 'hasMany'}(${thunk(target)}, ${literal(member.foreignKey)})`
      : `@manyToMany(${thunk(target)}, { through: ${thunk(member.through)}${member.from ? `, from: ${literal(member.from)}` : ''} })`;
  const declaration = isSingle
    ? `${name}?: ${classNameOf(target)};`
    : `${name}: ${classNameOf(target)}[] = [];`;
  return [relation, ...call('@CRUD', [], { name: label }), declaration];
}

/** Gives a key its own label, or keeps one that means nothing out of the list's columns and its search. */
export function renderKey({ hasRandomKey, namedKey, options }: EntityPlan): string[] {
  const declaration = `override id: ${options.key === 'integer' ? 'number' : 'string'} = undefined!;`;
  if (hasRandomKey) return ["@CRUD({ name: 'ID', headerColumn: false, searchable: false })", declaration];
  if (!namedKey) return [];
  return [...lengthLines(namedKey.maxLength), ...call('@CRUD', [], { name: namedKey.label }), declaration];
}
