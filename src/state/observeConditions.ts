import { createAtom, runInAction } from 'mobx';
import type { Backend, Values } from '../model/Backend.js';
import type { Lookup } from '../model/conditions/Lookup.js';
import { lookupOn, rowOfModel } from '../model/conditions/rowOfModel.js';
import type { ModelState } from '../model/ModelState.js';

/** One lookup for all that is on screen, so that the rows of a table ask together. It is forgotten with them. */
class SharedLookup {
  private lookup: Lookup;
  private isLoading = false;
  private readonly atom = createAtom('lookup', undefined, () => (this.lookup = lookupOn(this.backend)));

  constructor(private readonly backend: Backend | undefined) {
    this.lookup = lookupOn(backend);
  }

  observe<T>(run: (lookup: Lookup) => T): { result: T; isLoading: boolean } {
    const { lookup } = this;
    this.atom.reportObserved();
    const result = run(lookup);
    if (lookup.hasQuestions && !this.isLoading) void this.load(lookup);
    return { result, isLoading: this.isLoading };
  }

  private async load(lookup: Lookup): Promise<void> {
    this.isLoading = true;
    await Promise.resolve();
    await lookup.load();
    this.isLoading = false;
    runInAction(() => this.atom.reportChanged());
  }
}

const CONNECTION = {};
const lookups = new WeakMap<object, SharedLookup>();

/** Runs a test of a model, observably. Related rows that it lacks are loaded, and its observers then run again. */
export function observeConditions<T>(state: ModelState, run: (lookup: Lookup, row: Values) => T) {
  const shared = lookups.get(state.backend ?? CONNECTION) ?? new SharedLookup(state.backend);
  lookups.set(state.backend ?? CONNECTION, shared);
  return shared.observe((lookup) => run(lookup, rowOfModel(lookup, state)));
}
