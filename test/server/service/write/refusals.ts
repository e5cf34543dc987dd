import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { problem, type ProblemKey } from '../../../../src/model/problems.js';
import { EntityError, type ErrorCode } from '../../../../src/query/EntityError.js';
import { joinRefusals, type RowPath } from '../../../../src/query/nestedErrors.js';
import { signInNeeded } from '../../errors.js';
import type { Scope } from '../Scope.js';

/** Where a row is in a request: `index` is the position of the outermost row, and `path` the way down from it. */
export interface Place {
  index: number;
  path?: RowPath | undefined;
}

/** What an error says of a row's place. A number is the position of an outermost row. */
export const placeOf = (place: Place | number | undefined): Pick<EntityError, 'index' | 'rowPath'> =>
  typeof place === 'object' ? { index: place.index, rowPath: place.path } : { index: place };

/** The first refused row's error, which also carries those of the other rows that failed the same step. */
export class Refusals extends EntityError {
  constructor(
    first: EntityError,
    readonly all: readonly EntityError[],
  ) {
    super(first.code, first.message, first);
  }
}

export function refuseAny(errors: readonly (EntityError | undefined)[]): void {
  const all = errors.filter((error) => error !== undefined);
  const [first, ...others] = all.filter(({ index }) => index === all[0]?.index);
  if (first) throw new Refusals(joinRefusals(first, others), all);
}

export function refusal(
  code: ErrorCode,
  key: ProblemKey,
  params: Record<string, string | number>,
  place: Place | number | undefined,
): EntityError {
  const { message, ...reason } = problem(key, params);
  return new EntityError(code, message, { reason, ...placeOf(place) });
}

export const readOnly = ({ label }: EntityInfo, index?: number): EntityError =>
  refusal('FORBIDDEN', 'problem.readOnly', { entity: label }, index);

/** A visitor is told to sign in, since that may be all that is missing. */
export function forbidden(
  { caller }: Scope,
  key: ProblemKey,
  params: Record<string, string>,
  place?: Place | number,
): EntityError {
  return caller.user
    ? refusal('FORBIDDEN', key, params, place)
    : new EntityError('UNAUTHENTICATED', signInNeeded().message, placeOf(place));
}
