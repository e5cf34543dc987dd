import { runInAction } from 'mobx';
import { describe } from '../../model/EntityInfo.js';
import { hasExistingTable } from '../../model/existingTable.js';
import { FieldInfo } from '../../model/FieldInfo.js';
import type { StoredType } from '../../model/fieldTypes/index.js';
import type { AnyModel } from '../../model/Model.js';
import { STATE, stateOf, type ModelState } from '../../model/ModelState.js';
import { validateModel } from '../../model/validateModel.js';
import type { Problem } from '../../query/EntityError.js';
import { isEmpty } from '../../query/isEmpty.js';
import { Cell } from '../Cell.js';
import { memberOf, type Member } from '../Member.js';
import { isBlankRow } from './children/blankRows.js';

/** What an input reads and writes: one property of a model or of any other object. Its getters are observable. */
export interface Binding {
  /** What the model declares of the property. */
  readonly member: Member | undefined;
  /** Reads and writes the value as text. */
  readonly field: FieldInfo;
  readonly value: unknown;
  /** The value that counts as no change. */
  readonly baseline: unknown;
  readonly problems: readonly Problem[];
  /** Set while the input holds text that is no value. */
  readonly unreadable: Problem | undefined;
  /** Whether this is a new row of an existing table, where a value that is left out takes its column's default. */
  readonly mayTakeColumnDefault: boolean;
  set(value: unknown): void;
  setUnreadable(problem: Problem): void;
  /** Gives a new model's empty property a value that does not count as a change. */
  defaultTo(value: unknown): void;
  /** Makes a save wait for a value that is on its way. The promise must not reject. */
  holdSave(until: Promise<unknown>): void;
  /** To be called when the user leaves the input. */
  validate(): void;
  /** To be called after a change: problems that show go as soon as they are mended. */
  revalidate(): void;
}

const fieldOfType = (name: string, type: StoredType) =>
  new FieldInfo(describe(Object), name, { attribute: { type } }, false);

class ModelBinding implements Binding {
  readonly field: FieldInfo;
  private readonly state: ModelState;

  constructor(
    private readonly model: AnyModel,
    readonly member: Member,
  ) {
    this.state = stateOf(model);
    this.field = member instanceof FieldInfo ? member : fieldOfType(member.name, 'json');
  }

  get value(): unknown {
    return this.state.get(this.member.name);
  }

  get baseline(): unknown {
    return this.state.baselineOf(this.member.name);
  }

  get problems(): readonly Problem[] {
    return this.state.problemsOf(this.member.name);
  }

  get unreadable(): Problem | undefined {
    return this.state.unreadableOf(this.member.name);
  }

  get mayTakeColumnDefault(): boolean {
    return !this.state.isStored && hasExistingTable(this.state.entity);
  }

  set(value: unknown): void {
    this.state.set(this.member.name, value);
    this.revalidate();
  }

  setUnreadable(problem: Problem): void {
    this.state.setUnreadable(this.member.name, problem);
    this.revalidate();
  }

  defaultTo(value: unknown): void {
    const { state, member } = this;
    if (state.isStored || !isEmpty(this.value)) return;
    runInAction(() => {
      if (isEmpty(this.baseline)) state.setBaseline(member.name, value);
      state.put(member.name, value);
    });
  }

  holdSave(until: Promise<unknown>): void {
    this.state.saving = Promise.all([this.state.saving, until]);
  }

  /** Problems that show are checked at each change. Checking them here would clear those that only the server sees. */
  validate(): void {
    if (this.problems.length === 0 && !isBlankRow(this.model)) this.check();
  }

  revalidate(): void {
    if (this.problems.length > 0) this.check();
  }

  private check(): void {
    // A validator that throws does so again on saving, where there is a place to say so.
    validateModel(this.model, [this.member.name]).catch(() => undefined);
  }
}

class ObjectBinding implements Binding {
  readonly member = undefined;
  readonly baseline = undefined;
  readonly mayTakeColumnDefault = false;
  /** Replaced at each write, so that the input follows even a property that is not observable. */
  private readonly written = new Cell<{ unreadable?: Problem; isShown?: boolean }>({});

  constructor(
    private readonly object: object,
    readonly field: FieldInfo,
  ) {}

  get value(): unknown {
    this.written.get();
    return Reflect.get(this.object, this.field.name);
  }

  get unreadable(): Problem | undefined {
    return this.value === undefined ? this.written.get().unreadable : undefined;
  }

  get problems(): readonly Problem[] {
    return this.unreadable && this.written.get().isShown ? [this.unreadable] : [];
  }

  set(value: unknown): void {
    this.write(value ?? (this.field.comparesAs === 'text' ? '' : undefined));
  }

  /** Nothing validates a plain object, so the last good value must not stay behind to be used. */
  setUnreadable(problem: Problem): void {
    this.write(undefined, problem);
  }

  validate(): void {
    if (this.unreadable) this.written.set({ unreadable: this.unreadable, isShown: true });
  }

  revalidate(): void {}

  defaultTo(): void {}

  holdSave(): void {}

  private write(value: unknown, unreadable?: Problem): void {
    runInAction(() => {
      const isShown = this.problems.length > 0;
      Reflect.set(this.object, this.field.name, value);
      this.written.set({ unreadable, isShown });
    });
  }
}

/** `type` counts for a property that no model declares. A number or a date that is there already stays one. */
export function bind(model: object, name: string, type: StoredType): Binding {
  if (typeof model !== 'object' || model === null)
    throw new TypeError(
      `The input for "${name}" needs an object as its \`model\`, but got ${String(model)}.`,
    );
  const entity = STATE in model ? stateOf(model).entity : undefined;
  const relation = entity?.findRelation(name);
  const member = relation?.kind === 'belongsTo' ? relation.field : entity && memberOf(entity, name);
  if (member) return new ModelBinding(model as AnyModel, member);
  if (entity && !(name in model))
    throw entity.mistake(name, 'is not an attribute, so no input can be bound to it');
  const value: unknown = Reflect.get(model, name);
  const isNumber = type === 'string' && typeof value === 'number';
  const isInstant = type === 'date' && value instanceof Date;
  return new ObjectBinding(model, fieldOfType(name, isNumber ? 'float' : isInstant ? 'datetime' : type));
}
