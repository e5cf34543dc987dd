import { observable, runInAction } from 'mobx';
import type { DataRow } from '../../model/Backend.js';
import { absorb, hydrate } from '../../model/hydrate.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf, type ModelState } from '../../model/ModelState.js';
import { editedOf } from '../../model/relatedEdits.js';
import { Cell } from '../Cell.js';
import { mergeRelated } from './mergeRelated.js';

const keyOf = (model: AnyModel) => String(model.id);

/** Their rows, with the ones that I added and without the ones that I removed. */
function mergeSets(base: AnyModel[] = [], mine: AnyModel[] = [], theirs: AnyModel[] = []): AnyModel[] {
  const [before, kept, present] = [base, mine, theirs].map((rows) => new Set(rows.map(keyOf)));
  return [
    ...theirs.filter((row) => kept?.has(keyOf(row)) || !before?.has(keyOf(row))),
    ...mine.filter((row) => !before?.has(keyOf(row)) && !present?.has(keyOf(row))),
  ];
}

/** Brings newer states of a row into a model that is being edited, and keeps the fields that both sides changed. */
export class Merger {
  private readonly state: ModelState;
  private readonly latest = new Cell<AnyModel | undefined>(undefined);
  /** By field, the value that both sides started from. */
  private readonly disputed = observable.map<string, unknown>({}, { deep: false });
  /** The relations in whose rows both sides changed something. */
  private readonly contested = observable.set<string>();

  constructor(private readonly model: AnyModel) {
    this.state = stateOf(model);
  }

  /** The row as it was last seen in the store, without the edits. */
  get stored(): AnyModel | undefined {
    return this.latest.get();
  }

  /** A dispute ends by itself when the user types the other value. */
  isInConflict(name: string): boolean {
    if (this.contested.has(name) && editedOf(this.state, name).length > 0) return true;
    return this.disputed.has(name) && this.state.isChanged(name);
  }

  merge(row: DataRow): void {
    const { model, state, disputed } = this;
    const theirs = hydrate(state.entity, row, state.backend);
    runInAction(() => {
      const related = state.entity.members.map(({ name }) => mergeRelated(state, name, row));
      const edited = state.isStored ? state.changedNames : [];
      for (const name of disputed.keys()) if (!edited.includes(name)) disputed.delete(name);
      for (const name of edited) {
        if (row[name] === undefined || row._can?.hiddenFields.includes(name)) continue;
        const [base, mine, their] = [state.baselineOf(name), state.get(name), stateOf(theirs).get(name)];
        if (state.isSame(name, base, their)) continue;
        if (!state.entity.findField(name)) {
          state.put(name, mergeSets(base as AnyModel[], mine as AnyModel[], their as AnyModel[]));
        } else if (disputed.has(name) && state.isSame(name, disputed.get(name), their)) {
          disputed.delete(name);
        } else if (!disputed.has(name) && (state.unreadableOf(name) || !state.isSame(name, mine, their))) {
          disputed.set(name, base);
        }
      }
      for (const { name } of state.entity.members) {
        const isReplaced = row[name] !== undefined && !edited.includes(name);
        if (isReplaced && !state.isSame(name, state.get(name), stateOf(theirs).get(name)))
          state.setProblems(name, []);
      }
      absorb(model, row, (name) => !edited.includes(name));
      for (const { name, hasClash, putBack } of related) {
        putBack();
        if (hasClash) this.contested.add(name);
      }
      this.latest.set(theirs);
    });
  }

  keepMine(name: string): void {
    runInAction(() => {
      this.disputed.delete(name);
      this.contested.delete(name);
    });
  }

  /** Gives a field its stored value again or, on a new model, its default. Its related rows lose their edits too. */
  revert(name: string, above: readonly ModelState[] = []): void {
    const { state, stored } = this;
    const navigation = state.entity.findField(name)?.reference?.name;
    runInAction(() => {
      this.keepMine(name);
      const baseline = state.baselineOf(name);
      state.set(name, baseline);
      // The model and its baseline must not share a date or a JSON object.
      state.setBaseline(name, baseline);
      state.setProblems(name, []);
      if (navigation && stored) state.put(navigation, stateOf(stored).get(navigation));
      for (const model of editedOf(state, name, above)) {
        const merger = new Merger(model);
        for (const member of merger.state.entity.members) merger.revert(member.name, [...above, state]);
      }
    });
  }

  /** Takes the model's own baseline as the stored row, as it is after a save. */
  settle(): void {
    const { state } = this;
    const copy = hydrate(state.entity, {}, state.backend);
    runInAction(() => {
      this.disputed.clear();
      this.contested.clear();
      for (const { name } of state.entity.members) stateOf(copy).put(name, state.baselineOf(name));
      for (const { name, reference } of state.entity.fields) {
        if (reference && !state.isChanged(name)) stateOf(copy).put(reference.name, state.get(reference.name));
      }
      this.latest.set(copy);
    });
  }
}
