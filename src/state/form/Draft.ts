import { runInAction } from 'mobx';
import type { DataRow, Id, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hydrate } from '../../model/hydrate.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf, type ModelState } from '../../model/ModelState.js';
import { editedOf } from '../../model/relatedEdits.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { Admin } from '../AdminContext.js';
import { Cell } from '../Cell.js';
import { formFieldsOf, formMembersOf, displayTypeOf, type FormField, type FormMode } from './formFields.js';
import { Merger } from './Merger.js';
import { prefill } from './prefill.js';
import { relationLocks } from './relationLocks.js';

export type FormContext = Pick<Admin, 'dataSource' | 'session'>;

/** A model that is being edited: which of its fields show, which may be set, and whether anything would be lost. */
export class Draft {
  readonly model: AnyModel;
  readonly state: ModelState;
  readonly merger: Merger;
  private locked: readonly string[] = [];
  private readonly shown = new Cell<readonly FormField[]>([]);
  /** What a create form opened with. Leaving it untouched loses nothing, though it differs from the defaults. */
  private opening = new Map<string, unknown>();

  constructor(
    private readonly entity: EntityInfo,
    private readonly context: FormContext,
    row?: DataRow,
    values: Values = {},
  ) {
    this.model = row ? hydrate(entity, row, context.dataSource) : new entity.modelClass();
    this.state = stateOf(this.model);
    this.state.backend = context.dataSource;
    this.merger = new Merger(this.model);
    if (row) this.merge(row);
    else this.applyRights();
    prefill(this.model, row ? values : { ...this.untickedBoxes(), ...values }, this.locked);
    if (row) return;
    for (const name of this.state.changedNames) {
      const value = this.state.get(name);
      this.opening.set(name, Array.isArray(value) ? [...(value as unknown[])] : value);
    }
  }

  get mode(): FormMode {
    return this.state.isStored ? 'edit' : 'create';
  }

  get storedId(): Id | undefined {
    return this.state.isStored ? (this.state.baselineOf('id') as Id) : undefined;
  }

  get fields(): readonly FormField[] {
    return this.shown.get();
  }

  get isDirty(): boolean {
    const { state, opening } = this;
    if (this.editedRelations.length > 0) return true;
    return this.entity.members.some(({ name }) =>
      !state.isStored && opening.has(name)
        ? state.unreadableOf(name) !== undefined || !state.isSame(name, state.get(name), opening.get(name))
        : state.isChanged(name),
    );
  }

  /** The lists and foreign keys whose stored rows hold edits of their own. */
  get editedRelations(): string[] {
    return this.entity.members
      .map(({ name }) => name)
      .filter((name) => editedOf(this.state, name).length > 0);
  }

  /** What a save neither validates nor sends. An old fault in a field that the user cannot reach must not stop it. */
  get omitted(): string[] {
    const { state, editedRelations } = this;
    const isOutOfReach = (name: string) => state.isStored && !state.isChanged(name) && !this.isEditable(name);
    return this.entity.members
      .map(({ name }) => name)
      .filter((name) => !editedRelations.includes(name))
      .filter((name) => this.locked.includes(name) || isOutOfReach(name));
  }

  isEditable(name: string): boolean {
    return this.fields.some((field) => field.name === name && !field.isReadOnly);
  }

  merge(row: DataRow): void {
    runInAction(() => {
      this.merger.merge({ ...row, _can: this.context.session.rightsOn(this.entity, row) });
      this.applyRights();
    });
  }

  /** To be called after a save. */
  settle(): void {
    this.merger.settle();
    this.applyRights();
  }

  reset(): void {
    runInAction(() => {
      for (const { name } of this.entity.members) this.merger.revert(name);
      if (!this.state.isStored) for (const [name, value] of this.opening) this.state.set(name, value);
    });
  }

  private applyRights(): void {
    const { entity, state } = this;
    const rights = this.context.session.rightsOf(entity);
    const { hiddenFields, readOnlyFields } = (state.isStored && state.rights) || rights;
    // A field that is locked while it holds an edit stays, so that the edit is refused and not dropped unseen.
    const holdsEdit = (name: string) => this.isEditable(name) && state.isChanged(name);
    const locked = state.isStored ? [...hiddenFields, ...readOnlyFields] : rights.lockedOnCreate;
    const related = relationLocks(entity, this.context.session);
    this.locked = [...locked, ...related.locked].filter((name) => !holdsEdit(name));
    const hidden = [...hiddenFields, ...related.hidden].filter((name) => this.locked.includes(name));
    const fields = formFieldsOf(entity, this.mode, { locked: this.locked, hidden });
    if (JSON.stringify(fields) !== JSON.stringify(this.fields)) this.shown.set(fields);
  }

  /** A box that is left unticked is an answer, so it has to satisfy `Required`. */
  private untickedBoxes(): Values {
    const boxes = formMembersOf(this.entity, 'create').filter(
      (member) =>
        displayTypeOf(member, 'create') === 'checkbox' &&
        this.entity.findField(member.name)?.constraints.required &&
        isEmpty(this.state.get(member.name)),
    );
    return Object.fromEntries(boxes.map(({ name }) => [name, false]));
  }
}
