import { badQuery, quote } from '../../query/EntityError.js';
import { ALL, itemsOf, leavesOf, type Expression, type Filter, type ValueKind } from '../../query/filter.js';
import { isRecord } from '../../query/isRecord.js';
import { parseCondition } from '../../query/parseCondition.js';
import type { EntityInfo } from '../EntityInfo.js';
import type { FieldInfo } from '../FieldInfo.js';
import { exactDigits } from '../fieldTypes/digits.js';
import type { FieldType } from '../fieldTypes/FieldType.js';
import { fieldTypes, type FieldTypeName } from '../fieldTypes/index.js';
import { isStorable } from '../fieldTypes/text.js';

export interface ParsedFormula {
  expression: Expression;
  /** The type that a field has by default. */
  typeName: FieldTypeName;
  /** The fields and lists of its own row that it reads, also through other formulas. */
  inputs: readonly string[];
}

type Typed = [Expression, FieldTypeName];

const OVER_LISTS = ['sum', 'min', 'max', 'count'] as const;
const OVER_ITEMS = ['add', 'subtract', 'multiply', 'divide', 'concat', 'coalesce'] as const;
/** Of several numbers, the result has the type that comes first here. */
const NUMBERS = ['float', 'decimal', 'bigint', 'integer'] as const;
const MOST_PLACES = 100;

/** Undefined for a type that no formula reads or gives. */
export function valueKindOf({ storedAs, isNumeric, isFile }: FieldType): ValueKind | undefined {
  if (isNumeric) return 'decimal';
  if (isFile || storedAs === 'json' || storedAs === 'list' || storedAs === 'bytes') return undefined;
  return storedAs === 'symbol' || storedAs === 'uuid' ? 'text' : (storedAs as ValueKind);
}

const kindOf = (typeName: FieldTypeName) => valueKindOf(fieldTypes[typeName]) as ValueKind;

/** Parsing the formulas that one reads, while it is still open, finds those that lead back to it. */
const visitField = (field: FieldInfo) => field.formula;

function visit(entity: EntityInfo, filter: Filter): void {
  for (const leaf of leavesOf(filter)) {
    if ('relation' in leaf) visit(entity.relation(leaf.relation).target, leaf.filter);
    else if ('field' in leaf) visitField(entity.field(leaf.field));
  }
}

function parseField(field: FieldInfo): Typed {
  const kind = valueKindOf(field.type);
  if (!kind || field.isWriteOnly) throw badQuery(`no formula can read ${field.entity.name}.${field.name}`);
  visitField(field);
  const typeName = kind === 'text' ? 'string' : (field.storedAs as FieldTypeName);
  return [{ kind: 'field', field: field.name }, typeName];
}

/** `over` is how the rows of a list make one value. `where` narrows the last list of the path. */
function parsePath(entity: EntityInfo, path: string[], over?: (typeof OVER_LISTS)[number], where?: unknown) {
  const [name = '', ...rest] = path;
  const field = entity.findField(name);
  const relation = entity.findRelation(name);
  const place = `${entity.name}.${name}`;
  if (!field && !relation) throw badQuery(`${entity.name} has no field ${quote(name)}`);
  if (field && (rest.length > 0 || over === 'count')) throw badQuery(`${place} is not a relation`);
  if (field) return { typed: parseField(field), hasList: false };
  const { target, isList } = relation as NonNullable<typeof relation>;
  if (isList && !over) throw badQuery(`${place} is a list, which needs sum, min, max or count`);
  if (rest.length === 0 && over !== 'count') throw badQuery(`${place} needs a field after it`);
  const inner: { typed?: Typed; hasList: boolean } =
    rest.length > 0 ? parsePath(target, rest, over, where) : { hasList: false };
  const filter = isList && !inner.hasList && where !== undefined ? parseCondition(target, where) : ALL;
  visit(target, filter);
  const reach = { relation: name, filter };
  const hasList = isList || inner.hasList;
  if (!inner.typed) return { typed: [{ kind: 'count', ...reach }, 'integer'] as Typed, hasList };
  const [item, typeName] = inner.typed;
  const kind = !isList || !over ? 'follow' : over === 'count' ? 'sum' : over;
  return { typed: [{ kind, item, gives: kindOf(typeName), ...reach }, typeName] as Typed, hasList };
}

function parseList(entity: EntityInfo, over: (typeof OVER_LISTS)[number], path: unknown, where: unknown) {
  const { typed, hasList } = parsePath(entity, String(path).split('.'), over, where);
  const kind = kindOf(typed[1]);
  if (!hasList) throw badQuery(`${over} needs a path through a list, not ${quote(path)}`);
  if (over === 'sum' ? kind !== 'decimal' : kind === 'boolean')
    throw badQuery(`${over} does not apply to ${quote(path)}`);
  return typed;
}

function parseItems(entity: EntityInfo, kind: (typeof OVER_ITEMS)[number], operands: unknown): Typed {
  if (!Array.isArray(operands) || operands.length === 0) throw badQuery(`${kind} takes a list of operands`);
  const parsed = operands.map((operand) => parse(entity, operand));
  const [items, types] = [parsed.map(([item]) => item), parsed.map(([, typeName]) => typeName)];
  const [first = 'string'] = types;
  const allowed =
    kind === 'concat' ? ['text', 'decimal', 'date'] : [kind === 'coalesce' ? kindOf(first) : 'decimal'];
  const wrong = types.findIndex((typeName) => !allowed.includes(kindOf(typeName)));
  if (wrong >= 0) throw badQuery(`${kind} cannot take ${quote(operands[wrong])}, of type ${types[wrong]}`);
  if (kind === 'divide') types.push('decimal');
  const widest = NUMBERS.find((typeName) => types.includes(typeName)) ?? first;
  return [{ kind, items }, kind === 'concat' ? 'string' : widest];
}

function parse(entity: EntityInfo, formula: unknown): Typed {
  if (typeof formula === 'string') return parsePath(entity, formula.split('.')).typed;
  const digits = typeof formula === 'number' && exactDigits(formula);
  if (digits) return [{ kind: 'number', value: digits }, (formula | 0) === formula ? 'integer' : 'decimal'];
  const { where, ...rest } = isRecord(formula) ? formula : {};
  const [entry, second] = Object.entries(rest);
  const [name, operand] = (!second && entry) || [];
  const overList = OVER_LISTS.find((each) => each === name);
  if (overList) return parseList(entity, overList, operand, where);
  if (where !== undefined) throw badQuery('`where` goes beside sum, min, max or count');
  const overItems = OVER_ITEMS.find((each) => each === name);
  if (overItems) return parseItems(entity, overItems, operand);
  if (name === 'text' && typeof operand === 'string' && isStorable(operand))
    return [{ kind: 'text', value: operand }, 'string'];
  if (name !== 'round') {
    const names = ['text', 'round', ...OVER_ITEMS, ...OVER_LISTS].join(', ');
    throw badQuery(`${quote(formula)} is not a path, a number, or an object with one of ${names}`);
  }
  const [value, places = NaN] = Array.isArray(operand) ? (operand as [unknown, number?]) : [];
  const [item, typeName] = Number.isInteger(places) ? parse(entity, value) : [];
  if (!item || !typeName || kindOf(typeName) !== 'decimal' || Math.abs(places) > MOST_PLACES)
    throw badQuery(`round takes a number and up to ${MOST_PLACES} places, as in { round: ['total', 2] }`);
  return [{ kind: 'round', item, places }, typeName];
}

function inputsOf(entity: EntityInfo, expression: Expression): string[] {
  if ('field' in expression)
    return [expression.field, ...(entity.field(expression.field).formula?.inputs ?? [])];
  if ('relation' in expression) {
    const relation = entity.relation(expression.relation);
    return [relation.kind === 'belongsTo' ? relation.field.name : relation.name];
  }
  return itemsOf(expression).flatMap((item) => inputsOf(entity, item));
}

/** The fields whose formulas are being parsed, the outermost first. */
const open: FieldInfo[] = [];

/** Throws on a mistake, naming the field. */
export function parseFormula(field: FieldInfo, formula: unknown): ParsedFormula {
  const { entity, name } = field;
  if (open.includes(field)) {
    const circle = [...open.slice(open.indexOf(field)), field];
    const names = circle.map((each) => `${each.entity.name}.${each.name}`);
    throw entity.mistake(name, `has a formula that leads back to itself: ${names.join(', ')}`);
  }
  open.push(field);
  try {
    const [expression, typeName] = parse(entity, formula);
    return { expression, typeName, inputs: [...new Set(inputsOf(entity, expression))] };
  } catch (error) {
    // A TypeError names its own field already.
    if (error instanceof TypeError) throw error;
    throw entity.mistake(name, `has a wrong formula: ${(error as Error).message.replace(/\.$/, '')}`);
  } finally {
    open.pop();
  }
}

/** Throws where a formula does not go with the rest of its field's declaration. */
export function checkFormula(field: FieldInfo): void {
  const { entity, name, formula, typeName } = field;
  if (!formula) return;
  const isIndexed = entity.options.indexes?.flat().includes(name);
  if (field.reference || field.validators.length > 0 || field.column || isIndexed)
    throw entity.mistake(name, 'has a formula, so it can have no column, index, relation or validator');
  if (valueKindOf(field.type) !== kindOf(formula.typeName) || field.storedAs === 'uuid')
    throw entity.mistake(name, `has the type ${typeName}, but its formula gives ${formula.typeName}`);
}
