import { EntityError, type ErrorCode, type ErrorDetails } from '../../query/EntityError.js';

/** An error whose own message the screens show. Without a `reason`, they would show the general text for its code. */
export const explained = (code: ErrorCode, message: string, details: ErrorDetails = {}): EntityError =>
  new EntityError(code, message, { ...details, reason: {} });
