import { compareShallow, computed, runInAction } from 'mobx';
import type { DataRow, Id, Values } from '../../model/Backend.js';
import { WHOLE_ROW } from '../../model/children/ChildWrite.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hydrate } from '../../model/hydrate.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf, type ModelState } from '../../model/ModelState.js';
import { editedOf } from '../../model/relatedEdits.js';
import type { HasMany } from '../../model/relations.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { Admin } from '../AdminContext.js';
import { Cell } from '../Cell.js';
import { isShown } from '../isShown.js';
import type { Member } from '../Member.js';
import { Children } from './children/Children.js';
import {
  childRelationsOf,
  displayTypeOf,
  formFieldsOf,
  formMembersOf,
  isLeftOutOf,
  type FormField,
  type FormMode,
} from './formFields.js';
import { Merger } from './Merger.js';
import { prefill } from './prefill.js';
import { relationLocks } from './relationLocks.js';

export type FormContext = Pick<Admin, 'dataSource' | 'session'>;

/** What a draft starts from: a stored row, a model that is there already, or neither. `values` are filled in. */
export interface DraftSource {
  row?: DataRow | undefined;
  model?: AnyModel;
  values?: Values;
}

/** Where a child's draft stands. */
interface Place {
  parent: AnyModel;
  relation: HasMany;
}

/** A model that is being edited: which of its fields show, which may be set, and whether anything would be lost. */
export class Draft {
  readonly model: AnyModel;
  readonly state: ModelState;
  readonly merger: Merger;
  /** By relation, the children that are edited in this form. */
  readonly children = new Map<string, Children>();
  /** The members that this draft answers for. Its children, and a child's parent, have drafts of their own. */
  readonly members: readonly Member[];
  private readonly locks = new Cell<readonly string[]>([]);
  private readonly shown = new Cell<readonly FormField[]>([]);
  /** What a create form opened with. Leaving it untouched loses nothing, though it differs from the defaults. */
  private opening = new Map<string, unknown>();
  /** Computed, so that a keystroke in one child of many compares no other. */
  private readonly edited = computed(() => this.findEdited(), { equals: compareShallow });

  constructor(
    private readonly entity: EntityInfo,
    private readonly context: FormContext,
    { row, model, values = {} }: DraftSource = {},
    private readonly place?: Place,
  ) {
    this.model =
      model ?? (row ? hydrate(entity, { id: row.id }, context.dataSource) : new entity.modelClass());
    this.state = stateOf(this.model);
    this.state.backend = context.dataSource;
    this.merger = new Merger(this.model);
    for (const relation of place ? [] : childRelationsOf(entity, context.session)) {
      const makeDraft = (source: DraftSource) =>
        new Draft(relation.target, context, source, { parent: this.model, relation });
      this.children.set(relation.name, new Children(relation, this, context.session, makeDraft));
    }
    this.members = entity.members.filter((member) =>
      place ? !isLeftOutOf(place.relation, member) : !this.children.has(member.name),
    );
    if (place) this.pointAtParent(place);
    if (row) this.merge(row);
    else this.applyRights();
    const own = this.state.isStored ? values : { ...this.untickedBoxes(), ...values };
    prefill(this.model, own, [...this.locked, ...this.children.keys()]);
    for (const [name, children] of this.children) children.open(values[name]);
    if (!model) this.markOpening();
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

  /** Those of the fields whose `when` holds now. One in conflict stays, as a choice has to be made there. */
  get shownFields(): FormField[] {
    return this.fields.filter(({ name }) => isShown(this.model, name) || this.merger.isInConflict(name));
  }

  get isDirty(): boolean {
    return this.editedNames.length > 0 || [...this.children.values()].some((children) => children.isDirty);
  }

  /** The members of its own that the user has changed, or in whose rows they have. */
  get editedNames(): readonly string[] {
    return this.edited.get();
  }

  /** The lists and foreign keys whose stored rows hold edits of their own. */
  get editedRelations(): string[] {
    const above = this.place ? [stateOf(this.place.parent)] : [];
    return this.members
      .map(({ name }) => name)
      .filter((name) => editedOf(this.state, name, above).length > 0);
  }

  /** The members that someone else has changed too. */
  get conflicts(): string[] {
    return this.entity.members
      .map(({ name }) => name)
      .filter((name) => this.children.get(name)?.hasConflicts ?? this.merger.isInConflict(name));
  }

  /** What a save neither validates nor sends. An old fault in a field that the user cannot reach must not stop it. */
  get omitted(): string[] {
    const { state, editedRelations } = this;
    const isOutOfReach = (name: string) => state.isStored && !state.isChanged(name) && !this.isEditable(name);
    return this.entity.members
      .map(({ name }) => name)
      .filter((name) => !editedRelations.includes(name) && !this.children.get(name)?.isDirty)
      .filter((name) => this.locked.includes(name) || isOutOfReach(name));
  }

  isEditable(name: string): boolean {
    return this.fields.some((field) => field.name === name && !field.isReadOnly);
  }

  /** Whether the rules let the user set a member, whether or not the form shows it. */
  maySet(name: string): boolean {
    return !this.locked.includes(name);
  }

  /** Waits for values that are on their way, such as a row that a picker is still looking up. */
  async whenComplete(): Promise<void> {
    const children = [...this.children.values()].flatMap(({ models }) => models.map(stateOf));
    await Promise.all([this.state, ...children].map(({ saving }) => saving));
  }

  merge(row: DataRow): void {
    // A backend that reports no rights adds what the rules read, which may be a child's parent.
    const apart = [...this.children.keys(), this.place?.relation.inverse.name];
    const own = Object.fromEntries(Object.entries(row).filter(([name]) => !apart.includes(name))) as DataRow;
    runInAction(() => {
      this.merger.merge({ ...own, _can: this.context.session.rightsOn(this.entity, row) });
      this.applyRights();
      for (const [name, children] of this.children)
        if (row[name] !== undefined) children.merge([(row[name] ?? []) as DataRow | DataRow[]].flat());
    });
  }

  resolve(name: string, side: 'mine' | 'theirs'): void {
    const children = this.children.get(name);
    if (children) children.resolve(side);
    else if (side === 'mine') this.merger.keepMine(name);
    else this.merger.revert(name);
  }

  /** To be called after a save. */
  settle(): void {
    runInAction(() => {
      if (this.place) this.pointAtParent(this.place);
      this.merger.settle();
      this.applyRights();
      for (const children of this.children.values()) children.settle();
    });
  }

  reset(): void {
    runInAction(() => {
      for (const { name } of this.members) this.merger.revert(name);
      if (!this.state.isStored) for (const [name, value] of this.opening) this.state.set(name, value);
      this.state.setProblems(WHOLE_ROW, []);
      for (const children of this.children.values()) children.reset();
    });
  }

  /** Takes a new model's present values as those that it opened with. */
  markOpening(): void {
    const { state } = this;
    const changed = state.isStored ? [] : this.members.filter(({ name }) => state.isChanged(name));
    this.opening = new Map(
      changed.map(({ name }) => {
        const value = state.get(name);
        return [name, Array.isArray(value) ? [...(value as unknown[])] : value];
      }),
    );
  }

  /** Makes a new row of one that has been deleted. Its stored files went with it. */
  becomeNew(): void {
    const { state, entity } = this;
    runInAction(() => {
      state.isStored = false;
      state.version = undefined;
      state.loaded.clear();
      this.applyRights();
      for (const { name } of this.members) {
        const field = entity.findField(name);
        const isLost = field?.isSystem
          ? !this.isEditable(name)
          : field?.type.isFile && !state.isChanged(name);
        if (isLost) state.put(name, undefined);
        state.setBaseline(name, undefined);
        this.merger.keepMine(name);
      }
    });
  }

  private get locked(): readonly string[] {
    return this.locks.get();
  }

  private findEdited(): string[] {
    const { state, opening, editedRelations } = this;
    const isChanged = (name: string) =>
      !state.isStored && opening.has(name)
        ? state.unreadableOf(name) !== undefined || !state.isSame(name, state.get(name), opening.get(name))
        : state.isChanged(name);
    return this.members
      .map(({ name }) => name)
      .filter((name) => editedRelations.includes(name) || isChanged(name));
  }

  /** Formulas, validators and callbacks of a child can then read its parent as it is being edited. */
  private pointAtParent({ parent, relation }: Place): void {
    const { name, field } = relation.inverse;
    runInAction(() => {
      if (!this.state.isStored) {
        this.state.put(field.name, parent.id);
        this.state.setBaseline(field.name, parent.id);
      }
      this.state.put(name, parent);
    });
  }

  private applyRights(): void {
    const { entity, state, place } = this;
    const rights = this.context.session.rightsOf(entity);
    const { hiddenFields, readOnlyFields, update } = (state.isStored && state.rights) || rights;
    // A field that is locked while it holds an edit stays, so that the edit is refused and not dropped unseen.
    const holdsEdit = (name: string) =>
      this.isEditable(name) && (this.children.get(name)?.isDirty ?? state.isChanged(name));
    const all = entity.members.map(({ name }) => name);
    const readOnly = place && !update ? all : readOnlyFields;
    const locked = state.isStored ? [...hiddenFields, ...readOnly] : rights.lockedOnCreate;
    const related = relationLocks(entity, this.context.session);
    const leftOut = place ? all.filter((name) => !this.members.some((member) => member.name === name)) : [];
    this.locks.set([...[...locked, ...related.locked].filter((name) => !holdsEdit(name)), ...leftOut]);
    const hidden = [...hiddenFields, ...related.hidden, ...leftOut].filter((name) =>
      this.locked.includes(name),
    );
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
