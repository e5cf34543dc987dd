import type { FieldInfo } from '../../../model/FieldInfo.js';
import type { AnyModel } from '../../../model/Model.js';
import { stateOf } from '../../../model/ModelState.js';
import { isEmpty } from '../../../query/isEmpty.js';

/** Keeps the numbers in an `orderField` in step with the order of rows, and changes as few of them as it can. */
export class RowOrder {
  constructor(
    readonly field: FieldInfo,
    readonly maySet: (model: AnyModel) => boolean,
  ) {}

  /** A row without a number stays behind those before it. Of two with the same, the one that I gave it comes last. */
  sorted(models: readonly AnyModel[]): AnyModel[] {
    let highest = Number.MIN_SAFE_INTEGER;
    const ranked = models.map((model) => {
      const number = this.numberOf(model);
      highest = Math.max(highest, number ?? highest);
      return { model, rank: number ?? highest, tie: number === undefined ? 2 : Number(this.isMine(model)) };
    });
    return ranked.sort((a, b) => a.rank - b.rank || a.tie - b.tie).map(({ model }) => model);
  }

  /** Sorts rows by their numbers. New rows at the end go on from the highest, and no edit repeats a number. */
  arrange(models: readonly AnyModel[]): AnyModel[] {
    const end = models.findLastIndex((model) => stateOf(model).isStored) + 1;
    const sorted = this.sorted(models.slice(0, end));
    let last: number | undefined;
    let isLastMine = false;
    for (const model of sorted) {
      const number = this.numberOf(model);
      if (number !== undefined && last !== undefined && number <= last && (isLastMine || this.isMine(model)))
        this.set(model, last + 1);
      last = this.numberOf(model) ?? last;
      isLastMine = this.isMine(model);
    }
    const added = models.slice(end);
    const next = Math.floor(Math.max(last ?? 0, 0)) + 1;
    for (const [at, model] of added.entries()) this.set(model, next + at);
    return [...sorted, ...added];
  }

  /** Gives rows the numbers for a new order. Where one of them may not be renumbered, it changes none and gives false. */
  reorder(before: readonly AnyModel[], after: readonly AnyModel[]): boolean {
    const held = before.map((model) => this.numberOf(model) ?? Number.NaN);
    // The rows trade the numbers that they have, so that a gap does not make all later rows change.
    const isUsable = held.every((number, at) => number > (held[at - 1] ?? -Infinity));
    const changes = after
      .map((model, at) => ({ model, number: isUsable ? (held[at] ?? 0) : at + 1 }))
      .filter(({ model, number }) => this.numberOf(model) !== number);
    if (!changes.every(({ model }) => this.maySet(model))) return false;
    for (const { model, number } of changes) this.set(model, number);
    return true;
  }

  private isMine(model: AnyModel): boolean {
    return !stateOf(model).isStored || stateOf(model).isChanged(this.field.name);
  }

  private numberOf(model: AnyModel): number | undefined {
    const value = stateOf(model).get(this.field.name);
    return isEmpty(value) ? undefined : Number(value);
  }

  private set(model: AnyModel, number: number): void {
    if (this.maySet(model)) stateOf(model).set(this.field.name, this.field.coerce(number));
  }
}
