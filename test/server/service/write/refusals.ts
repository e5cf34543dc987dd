import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import { problem, type ProblemKey } from '../../../../src/model/problems.js';
import { EntityError, type ErrorCode } from '../../../../src/query/EntityError.js';
import { signInNeeded } from '../../errors.js';
import type { Scope } from '../Scope.js';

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
  if (all[0]) throw new Refusals(all[0], all);
}

export function refusal(
  code: ErrorCode,
  key: ProblemKey,
  params: Record<string, string | number>,
  index: number | undefined,
): EntityError {
  const { message, ...reason } = problem(key, params);
  return new EntityError(code, message, { reason, index });
}

export const readOnly = ({ label }: EntityInfo, index?: number): EntityError =>
  refusal('FORBIDDEN', 'problem.readOnly', { entity: label }, index);

/** A visitor is told to sign in, since that may be all that is missing. */
export function forbidden(
  { caller }: Scope,
  key: ProblemKey,
  params: Record<string, string>,
  index?: number,
): EntityError {
  return caller.user
    ? refusal('FORBIDDEN', key, params, index)
    : new EntityError('UNAUTHENTICATED', signInNeeded().message, { index });
}
