import { createAtom } from 'mobx';

/** One observable value, compared by identity, which may be set outside an action. */
export class Cell<V> {
  private readonly atom = createAtom('Cell');

  constructor(private value: V) {}

  get(): V {
    this.atom.reportObserved();
    return this.value;
  }

  set(value: V): void {
    if (Object.is(value, this.value)) return;
    this.value = value;
    this.atom.reportChanged();
  }
}
