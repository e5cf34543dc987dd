import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { problem } from '../../../../src/model/problems.js';
import type { BelongsTo, ToMany } from '../../../../src/model/relations.js';
import { STAMPS } from '../../../../src/model/reservedNames.js';
import { checkValue } from '../../../../src/model/validateField.js';
import { validationError } from '../../../../src/model/validationError.js';
import { EntityError, quote, type Problem } from '../../../../src/query/EntityError.js';
import type { Filter } from '../../../../src/query/filter.js';
import { isEmpty } from '../../../../src/query/isEmpty.js';
import { isRecord } from '../../../../src/query/isRecord.js';
import type { Grant } from '../../../../src/security/Grant.js';
import type { Stored } from './storedRows.js';

/** One row of a request. `index` is the position of the outermost row, and `path` the navigations down from it. */
export interface Item {
  input: unknown;
  index: number;
  path: readonly string[];
}

/** Whether a nested row only names a stored one. */
export const isPointer = (input: Values): boolean =>
  !isEmpty(input.id) && Object.entries(input).every(([name, value]) => name === 'id' || value === undefined);

/** One row on its way from a request to the database. */
export class Draft {
  /** The fields that the request gives, in their types. */
  readonly given: Values = {};
  readonly targets = new Map<BelongsTo, Values>();
  readonly children = new Map<ToMany, Values[]>();
  readonly problems: Record<string, Problem[]> = {};
  /** Files to store, by field. */
  readonly files = new Map<string, File>();
  /** The fields of a new row that take their columns' defaults. */
  readonly defaulted = new Set<string>();
  /** The fields whose values the database decides, so that rules have to judge them as stored. */
  readonly unknown = new Set<string>();
  readonly index: number;
  readonly path: readonly string[];
  /** Null where the given id cannot be a key. */
  id: Id | null | undefined;
  version: unknown;
  stored: Stored | undefined;
  /** The row as it would be stored. */
  after: Values = {};
  /** The instance that gave a new row its defaults. */
  model: AnyModel | undefined;
  changedFields: string[] = [];
  /** The grants whose rules allow the write. */
  grants: Grant[] = [];
  /** What is left to test of those grants' rules that read formulas. */
  readonly provisos = new Map<Grant, Filter>();

  /** Only the system, bringing in data, may say when a row was made and by whom. */
  constructor(
    readonly entity: EntityInfo,
    { input, index, path }: Item,
    keepsStamps: boolean,
  ) {
    this.index = index;
    this.path = path;
    if (!isRecord(input))
      throw this.malformed(`A row of ${entity.name} must be an object, not ${quote(input)}.`);
    for (const [name, value] of Object.entries(input)) {
      if (
        value === undefined ||
        name === '_can' ||
        name === '__typename' ||
        (STAMPS.includes(name) && !keepsStamps)
      )
        continue;
      if (name === '_version') this.version = value ?? undefined;
      else if (name === 'id')
        this.id = value === null ? undefined : ((entity.idField.coerce(value) as Id | undefined) ?? null);
      else this.take(name, value);
    }
  }

  complain(name: string, problems: readonly Problem[]): void {
    if (problems.length > 0) (this.problems[name] ??= []).push(...problems);
  }

  /** The error for what has been complained of, if anything. */
  get error(): EntityError | undefined {
    const entries = Object.entries(this.problems).map(
      ([name, list]) => [[...this.path, name].join('.'), list] as const,
    );
    return entries.length > 0
      ? validationError(this.entity, Object.fromEntries(entries), this.index)
      : undefined;
  }

  /** The item for a row nested in this one. */
  nested(relation: string, input: Values): Item {
    return { input, index: this.index, path: [...this.path, relation] };
  }

  private malformed(message: string): EntityError {
    return new EntityError('BAD_QUERY', message, { index: this.index });
  }

  private take(name: string, value: unknown): void {
    const field = this.entity.findField(name);
    // A row that was read can be written back as it is.
    if (field?.isFormula) return;
    if (field) {
      const typed = field.coerce(value);
      if (typed === undefined)
        this.complain(name, field.isSystem ? [problem(field.type.refusal(value))] : checkValue(field, value));
      else this.given[name] = typed ?? (field.storedAs === 'list' && !field.type.isSequence ? [] : null);
      return;
    }
    const relation = this.entity.findRelation(name);
    if (!relation) throw this.malformed(`${this.entity.name} has no field ${quote(name)}.`);
    if (relation.kind !== 'belongsTo') {
      const rows = value ?? [];
      if (!Array.isArray(rows) || !rows.every(isRecord))
        throw this.malformed(`${this.entity.name}.${name} takes a list of rows.`);
      this.children.set(relation, rows);
    } else if (value === null) {
      this.given[relation.field.name] ??= null;
    } else if (!isRecord(value)) {
      throw this.malformed(`${this.entity.name}.${name} takes one row.`);
    } else if (isPointer(value)) {
      this.take(relation.field.name, value.id);
    } else {
      this.targets.set(relation, value);
    }
  }
}
