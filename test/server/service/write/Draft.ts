import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { problem } from '../../../../src/model/problems.js';
import type { BelongsTo, ToMany } from '../../../../src/model/relations.js';
import { isPointer, misplacedDelete, nestedRowsOf } from '../../../../src/model/nestedRows.js';
import { STAMPS } from '../../../../src/model/reservedNames.js';
import { checkValue } from '../../../../src/model/validateField.js';
import { validationError } from '../../../../src/model/validationError.js';
import { EntityError, quote, type Problem } from '../../../../src/query/EntityError.js';
import type { Filter } from '../../../../src/query/filter.js';
import { isRecord } from '../../../../src/query/isRecord.js';
import { nestedProblems, type RowPath } from '../../../../src/query/nestedErrors.js';
import type { Grant } from '../../../../src/security/Grant.js';
import type { Stored } from './storedRows.js';

/** One row of a request. `index` is the position of the outermost row, and `path` the way down from it. */
export interface Item {
  input: unknown;
  index: number;
  path: RowPath;
}

/** One row on its way from a request to the database. */
export class Draft {
  /** The fields that the request gives, in their types. */
  readonly given: Values = {};
  readonly targets = new Map<BelongsTo, Values>();
  /** As they were sent, those with `_delete` included. That of a `@hasOne` is a list of one row or none. */
  readonly children = new Map<ToMany, Values[]>();
  readonly problems: Record<string, Problem[]> = {};
  /** Files to store, by field. */
  readonly files = new Map<string, File>();
  /** The fields of a new row that take their columns' defaults. */
  readonly defaulted = new Set<string>();
  /** The fields whose values the database decides, so that rules have to judge them as stored. */
  readonly unknown = new Set<string>();
  /** The fields that a hook has set. The caller's rights say nothing of those. */
  readonly setByHooks = new Set<string>();
  readonly index: number;
  readonly path: RowPath;
  /** Null where the given id cannot be a key. */
  id: Id | null | undefined;
  version: unknown;
  stored: Stored | undefined;
  /** The row as it would be stored. */
  after: Values = {};
  /** The instance that gave a new row its defaults. */
  model: AnyModel | undefined;
  changedFields: string[] = [];
  /** The relations in which the request changes a row that stays. Only known where the entity has hooks. */
  editedRelations: string[] = [];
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
      else if (name === '_delete') {
        if (value !== false && value !== null) throw this.malformed(misplacedDelete(entity));
      } else if (name === 'id')
        this.id = value === null ? undefined : ((entity.idField.coerce(value) as Id | undefined) ?? null);
      else this.take(name, value);
    }
  }

  complain(name: string, problems: readonly Problem[]): void {
    if (problems.length > 0) (this.problems[name] ??= []).push(...problems);
  }

  /** The error for what has been complained of, if anything. */
  get error(): EntityError | undefined {
    const { entity, problems, index, path } = this;
    if (Object.keys(problems).length === 0) return undefined;
    const nested = nestedProblems(path, problems);
    const { code, message } = validationError(entity, nested);
    return new EntityError(code, message, { problems: nested, index, rowPath: path });
  }

  /** The item for a row nested in this one. `at` is its position, where it was sent in a list. */
  nested(relation: string, input: Values, at?: number): Item {
    return { input, index: this.index, path: [...this.path, relation, ...(at === undefined ? [] : [at])] };
  }

  /** Takes one value of the row, from the request or from a hook. */
  take(name: string, value: unknown): void {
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
      this.children.set(relation, nestedRowsOf(relation, value, { index: this.index, rowPath: this.path }));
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

  private malformed(message: string): EntityError {
    return new EntityError('BAD_QUERY', message, { index: this.index, rowPath: this.path });
  }
}
