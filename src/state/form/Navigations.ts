import { reaction, runInAction } from 'mobx';
import type { Backend, Id, Selection } from '../../model/Backend.js';
import { hydrate } from '../../model/hydrate.js';
import { mergeSelections } from '../../model/mergeSelections.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf, type ModelState } from '../../model/ModelState.js';
import type { BelongsTo } from '../../model/relations.js';
import { isEmpty } from '../../query/isEmpty.js';
import { withIds } from '../../query/withIds.js';
import type { Draft } from './Draft.js';
import { pickSelection, type FormSelection } from './formSelection.js';

/** A reference whose row a model does not have, or has without all that the form reads of it. */
interface Gap {
  state: ModelState;
  reference: BelongsTo;
  id: Id;
  select: Selection;
}

function hasAll(model: AnyModel, { relations = {} }: Selection): boolean {
  const state = stateOf(model);
  return Object.entries(relations).every(([name, inner]) => {
    const related = [(state.get(name) ?? []) as AnyModel | AnyModel[]].flat();
    return state.loaded.has(name) && related.every((each) => hasAll(each, inner));
  });
}

/**
 * Loads the rows that a draft and its children refer to, so that they show by name and formulas can follow them. It
 * takes one request for each reference, however many children there are.
 */
export class Navigations {
  /** What each reference held when its row was last asked for. A row that cannot be had is asked for once. */
  private readonly asked = new WeakMap<ModelState, Map<BelongsTo, unknown>>();

  constructor(
    private readonly draft: Draft,
    private readonly selection: FormSelection,
    private readonly backend: Backend,
  ) {}

  /** Never rejects: a label that cannot be had is no reason to withhold the form. */
  async load(signal?: AbortSignal, gaps = this.gaps): Promise<void> {
    for (const { state, reference, id } of gaps) this.note(state, reference, state.get(reference.name) ?? id);
    const references = new Map(gaps.map(({ reference, select }) => [reference, select]));
    const loads = [...references].map(async ([reference, select]) => {
      const { name, field, target } = reference;
      const own = gaps.filter((gap) => gap.reference === reference);
      const filter = withIds(target, [...new Set(own.map(({ id }) => id))]);
      const whole = mergeSelections(pickSelection(target), select);
      const { rows } = await this.backend.list(target, { filter, select: whole, signal });
      runInAction(() => {
        for (const { state, id } of own) {
          const row = rows.find((each) => field.isSame(each.id, id));
          const isEdited = (state.get(name) as AnyModel | undefined)?.isDirty;
          if (!row || isEdited || !field.isSame(state.get(field.name), id)) continue;
          state.put(name, hydrate(target, row, this.backend));
          this.note(state, reference, state.get(name));
        }
      });
    });
    await Promise.allSettled(loads);
  }

  /** Keeps loading as the user picks rows, until the returned function is called. */
  follow(): () => void {
    const { state, children } = this.draft;
    const entities = [state.entity, ...[...children.values()].map(({ relation }) => relation.target)];
    const isComputing = entities.some(
      ({ formulaFields, getters }) => formulaFields.length + getters.length > 0,
    );
    return reaction(
      // Without formulas or getters, only a picker needs the row, and it loads the name itself.
      () => (isComputing ? this.gaps : []),
      (gaps) => void this.load(undefined, gaps),
    );
  }

  private note(state: ModelState, reference: BelongsTo, held: unknown): void {
    this.asked.set(state, (this.asked.get(state) ?? new Map<BelongsTo, unknown>()).set(reference, held));
  }

  private get gaps(): Gap[] {
    const { draft, selection } = this;
    const ofChildren = [...draft.children].flatMap(([name, { models }]) =>
      models.flatMap((model) => this.gapsOf(stateOf(model), selection.children.get(name))),
    );
    return [...this.gapsOf(draft.state, selection.own), ...ofChildren];
  }

  private gapsOf(state: ModelState, selection: Selection | undefined): Gap[] {
    return state.entity.fields.flatMap(({ name, reference }) => {
      if (!reference) return [];
      const id = state.get(name) as Id | undefined;
      const known = state.get(reference.name) as AnyModel | undefined;
      const select = selection?.relations?.[reference.name] ?? {};
      // What is stored came with the row, or is known to be missing.
      if (isEmpty(id) || (state.isStored && !state.isChanged(name))) return [];
      const isDone =
        (known && hasAll(known, select)) || this.asked.get(state)?.get(reference) === (known ?? id);
      return isDone ? [] : { state, reference, id, select };
    });
  }
}
