import type { Id } from '../../model/Backend.js';
import { EntityError } from '../../query/EntityError.js';

/** The failure of a batch on a backend that keeps each row's write by itself. It reads as its first refusal. */
export class BatchRefusal extends EntityError {
  constructor(
    first: EntityError,
    /** The refusal of each row that was not written, with its `index`. */
    readonly refusals: readonly EntityError[],
    /** The rows that stay written, by their position in the batch. */
    readonly written: ReadonlyMap<number, Id>,
    /** What to add to the message about those. */
    note?: string,
  ) {
    // With a reason, the screens show this message in place of the general one for its code.
    const noted = { problems: first.problems, index: first.index, cause: first, reason: {} };
    super(first.code, note ? `${first.message} ${note}` : first.message, note ? noted : first);
  }
}
