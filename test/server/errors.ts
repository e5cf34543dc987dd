import { EntityError, type ErrorCode } from '../../src/query/EntityError.js';

export const notFound = (index?: number): EntityError => new EntityError('NOT_FOUND', 'Not found', { index });

export const overLimit = (message: string): EntityError => new EntityError('LIMIT_EXCEEDED', message);

export const disconnected = (): EntityError => new EntityError('NETWORK', 'The client has disconnected.');

export const roundedNumber = (number: string): EntityError =>
  new EntityError(
    'VALIDATION',
    `The number ${number.slice(0, 60)} has more digits than can be kept. Send it as a string, in quotes.`,
  );

export const signInNeeded = (): EntityError => new EntityError('UNAUTHENTICATED', 'Sign in to do this.');

/** An error that says where another one came from. */
export const explained = (context: string, cause: unknown): Error =>
  new Error(`${context}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });

/** Only an `EntityError` leaves the server. Anything else may hold SQL or a secret, so it is reported and replaced. */
export function safeError(error: unknown, onError: (error: unknown) => void): EntityError {
  if (error instanceof EntityError) return error;
  onError(error);
  return new EntityError('INTERNAL', 'The server could not complete the request.');
}

export function extensionsOf({
  code,
  fields,
  problems,
  index,
  rowPath,
  reason,
}: EntityError): Record<string, unknown> {
  return {
    code,
    ...(Object.keys(fields).length > 0 && { fields, problems }),
    ...(index !== undefined && { index }),
    ...(rowPath && { rowPath }),
    ...(reason && { reason }),
  };
}

export const STATUS_OF: Readonly<Record<ErrorCode, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  VALIDATION: 400,
  CONFLICT: 409,
  BAD_QUERY: 400,
  LIMIT_EXCEEDED: 413,
  NETWORK: 502,
  INTERNAL: 500,
};
