import { EntityError, type ErrorCode, type ErrorDetails } from '../../query/EntityError.js';

/** An error as it travels in the `errors` of a response. Some REST routes send plain text in its place. */
export interface WireError {
  message?: string;
  extensions?: Omit<ErrorDetails, 'cause'> & { code?: unknown; fields?: Record<string, string[]> };
}

const CODE_OF_STATUS: Readonly<Record<number, ErrorCode>> = {
  400: 'BAD_QUERY',
  401: 'UNAUTHENTICATED',
  403: 'FORBIDDEN',
  404: 'NOT_FOUND',
  409: 'CONFLICT',
  413: 'LIMIT_EXCEEDED',
  422: 'VALIDATION',
  429: 'LIMIT_EXCEEDED',
  // A proxy answers with these when it cannot reach the server.
  502: 'NETWORK',
  503: 'NETWORK',
  504: 'NETWORK',
};

const isCode = (code: unknown): code is ErrorCode =>
  code === 'INTERNAL' || Object.values(CODE_OF_STATUS).includes(code as ErrorCode);

/** The first of a response's errors. It is kept as the `cause`, for adapters that know more of its form. */
export function errorOf(errors: unknown, status: number): EntityError {
  const [first] = Array.isArray(errors) ? (errors as (WireError | string | null)[]) : [];
  const { message, extensions }: WireError = typeof first === 'string' ? { message: first } : (first ?? {});
  const { code, fields, problems, index, reason } = extensions ?? {};
  return new EntityError(
    isCode(code) ? code : (CODE_OF_STATUS[status] ?? 'INTERNAL'),
    message || `The server answered with HTTP ${status}.`,
    {
      problems:
        problems ??
        Object.fromEntries(
          Object.entries(fields ?? {}).map(([name, texts]) => [
            name,
            texts.map((text) => ({ message: text })),
          ]),
        ),
      index,
      reason,
      cause: first,
    },
  );
}

export function errorOfBody(text: string, status: number): EntityError {
  try {
    return errorOf((JSON.parse(text) as { errors?: unknown }).errors, status);
  } catch {
    return errorOf([], status);
  }
}

export const networkError = (cause: unknown): EntityError =>
  new EntityError('NETWORK', 'The server could not be reached.', { cause });
