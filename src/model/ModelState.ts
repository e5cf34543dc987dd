import {
  compareShallow,
  computed,
  createAtom,
  observable,
  runInAction,
  type IAtom,
  type IComputedValue,
} from 'mobx';
import type { Problem } from '../query/EntityError.js';
import { isEmpty } from '../query/isEmpty.js';
import type { Backend, RowRights, Values } from './Backend.js';
import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import { Observation, type Outcome } from './formula/Observation.js';
import type { AnyModel } from './Model.js';

export const STATE = Symbol('entity-admin state');

const NO_PROBLEMS: readonly Problem[] = [];

/** Values by key, each observed on its own. An atom is made on first read, so rows that nobody watches stay cheap. */
class Cells<V> {
  private readonly values = new Map<string, V>();
  private readonly atoms = new Map<string, IAtom>();

  get(key: string): V | undefined {
    let atom = this.atoms.get(key);
    if (!atom) this.atoms.set(key, (atom = createAtom(key)));
    atom.reportObserved();
    return this.values.get(key);
  }

  peek(key: string): V | undefined {
    return this.values.get(key);
  }

  set(key: string, value: V): void {
    const previous = this.values.get(key);
    this.values.set(key, value);
    if (!Object.is(previous, value)) this.atoms.get(key)?.reportChanged();
  }
}

/** What stands behind a model's properties: its values, the stored values that they are compared with, and its errors. */
export class ModelState {
  /** The backend that the row came from. Without one, the model uses the current connection. */
  backend: Backend | undefined;
  /** Fields that the constructor was given, which the class's own initialisers must not overwrite. */
  readonly given = new Set<string>();
  /** How many assignments to each field are initialisers that have yet to run. */
  initialisersToCome: Map<string, number> | undefined;
  /** The fields and relations whose stored value is known. */
  readonly loaded = new Set<string>();
  /** What the next save waits for: the end of the latest one, and values that are on their way. */
  saving: Promise<unknown> = Promise.resolve();
  private readonly current = new Cells<unknown>();
  private readonly baseline = new Cells<unknown>();
  private readonly problems = new Cells<readonly Problem[]>();
  private readonly unreadable = new Cells<Problem | undefined>();
  /** By foreign key, the targets that had no id when they were assigned. The key follows once they are saved. */
  private unsavedTargets: Map<string, AnyModel> | undefined;
  private dirty: IComputedValue<boolean> | undefined;
  private outcomes: Map<FieldInfo, IComputedValue<Outcome>> | undefined;

  constructor(readonly entity: EntityInfo) {}

  get isStored(): boolean {
    return this.current.get('_isStored') === true;
  }

  set isStored(value: boolean) {
    this.current.set('_isStored', value);
  }

  get rights(): RowRights | undefined {
    return this.current.get('_can') as RowRights | undefined;
  }

  set rights(value: RowRights | undefined) {
    this.current.set('_can', value);
  }

  get version(): number | undefined {
    return this.current.get('_version') as number | undefined;
  }

  set version(value: number | undefined) {
    this.current.set('_version', value);
  }

  get(name: string): unknown {
    const formula = this.findFormula(name);
    if (formula) return this.outcomeOf(formula).value ?? undefined;
    const value = this.current.get(name);
    return value === undefined ? this.unsavedTargets?.get(name)?.id : value;
  }

  /** Each is computed on its own, so that an edit of one row of a list computes no other row again. */
  outcomeOf(field: FieldInfo): Outcome {
    let outcome = (this.outcomes ??= new Map<FieldInfo, IComputedValue<Outcome>>()).get(field);
    if (!outcome) {
      outcome = computed(() => new Observation(stateOf).outcomeOf(this, field), { equals: compareShallow });
      this.outcomes.set(field, outcome);
    }
    return outcome.get();
  }

  /** The value that `get` is compared with: the stored one, or a new model's default. */
  baselineOf(name: string): unknown {
    return this.baseline.get(name);
  }

  /** Sets a value, and keeps a foreign key and its navigation in step. */
  set(name: string, value: unknown): void {
    const toCome = this.initialisersToCome?.get(name);
    if (toCome) {
      this.initialisersToCome?.set(name, toCome - 1);
      return this.initialise(name, value);
    }
    runInAction(() => {
      this.put(name, value);
      this.unreadable.set(name, undefined);
      const relation = this.entity.findRelation(name);
      const reference = this.entity.findField(name)?.reference;
      if (relation?.kind === 'belongsTo') {
        const target = value as AnyModel | null | undefined;
        this.put(relation.field.name, target?.id ?? undefined);
        if (target && isEmpty(target.id))
          (this.unsavedTargets ??= new Map()).set(relation.field.name, target);
      } else if (reference) {
        const target = this.current.peek(reference.name) as AnyModel | undefined;
        if (target && (isEmpty(value) || !reference.field.isSame(target.id, value)))
          this.put(reference.name, undefined);
      }
    });
  }

  /** Takes a field initialiser's value as the default. */
  initialise(name: string, value: unknown): void {
    this.setBaseline(name, value);
    if (!this.given.has(name)) this.put(name, value);
  }

  /** Sets a value without touching any other. */
  put(name: string, value: unknown): void {
    this.unsavedTargets?.delete(name);
    const isList = Array.isArray(value) && this.entity.findField(name)?.storedAs !== 'json';
    this.current.set(name, isList ? observable.array([...(value as unknown[])], { deep: false }) : value);
  }

  /** Keeps a copy, so that a value changed in place still shows as changed. */
  setBaseline(name: string, value: unknown): void {
    const field = this.entity.findField(name);
    const copy =
      value instanceof Date ? new Date(value) : field?.storedAs === 'json' ? field.coerce(value) : value;
    this.baseline.set(name, Array.isArray(copy) ? [...(copy as unknown[])] : copy);
  }

  /** Whether two values of a field, or two sets of related rows, mean the same. */
  isSame(name: string, a: unknown, b: unknown): boolean {
    const field = this.entity.findField(name);
    if (field) return field.isSame(a, b);
    const keysOf = (rows: unknown) =>
      new Set(
        [(rows ?? []) as AnyModel | AnyModel[]].flat().map((row) => (isEmpty(row.id) ? row : String(row.id))),
      );
    const [left, right] = [keysOf(a), keysOf(b)];
    return left.size === right.size && [...left].every((key) => right.has(key));
  }

  isChanged(name: string): boolean {
    if (this.findFormula(name)) return false;
    const reference = this.entity.findField(name)?.reference;
    const target = reference && (this.get(reference.name) as AnyModel | undefined);
    if (target && isEmpty(target.id)) return true;
    return (
      this.unreadable.get(name) !== undefined || !this.isSame(name, this.get(name), this.baselineOf(name))
    );
  }

  get changedNames(): string[] {
    return this.entity.members.map(({ name }) => name).filter((name) => this.isChanged(name));
  }

  get isDirty(): boolean {
    return (this.dirty ??= computed(() => this.changedNames.length > 0)).get();
  }

  problemsOf(name: string): readonly Problem[] {
    return this.problems.get(name) ?? NO_PROBLEMS;
  }

  /** The problems of those of the fields that have any. */
  problemsByName(names: readonly string[]): Record<string, Problem[]> {
    const found = names.map((name): [string, Problem[]] => [name, [...this.problemsOf(name)]]);
    return Object.fromEntries(found.filter(([, list]) => list.length > 0));
  }

  setProblems(name: string, problems: readonly Problem[]): void {
    const known = this.problems.peek(name) ?? NO_PROBLEMS;
    const isSame =
      known.length === problems.length && known.every(({ message }, at) => message === problems[at]?.message);
    if (!isSame) this.problems.set(name, problems);
  }

  /** Notes that an input holds text that is no value, so that validation fails until the field is set again. */
  setUnreadable(name: string, problem: Problem): void {
    this.unreadable.set(name, problem);
  }

  unreadableOf(name: string): Problem | undefined {
    return this.unreadable.get(name);
  }

  /** The current values of all fields. */
  snapshot(): Values {
    return Object.fromEntries(this.entity.fields.map(({ name }) => [name, this.get(name)]));
  }

  private findFormula(name: string): FieldInfo | undefined {
    const field = this.entity.formulaFields.length > 0 ? this.entity.findField(name) : undefined;
    return field?.isFormula ? field : undefined;
  }
}

export function stateOf(model: object): ModelState {
  const state = (model as { [STATE]?: ModelState })[STATE];
  if (!state)
    throw new TypeError(
      `Expected an instance of a class that extends Model, but got a ${model.constructor.name}.`,
    );
  return state;
}
