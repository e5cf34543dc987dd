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
  407: 'FORBIDDEN',
  408: 'NETWORK',
  409: 'CONFLICT',
  413: 'LIMIT_EXCEEDED',
  422: 'VALIDATION',
  429: 'LIMIT_EXCEEDED',
  431: 'LIMIT_EXCEEDED',
  451: 'FORBIDDEN',
  // A proxy answers with these when it cannot reach the server.
  502: 'NETWORK',
  503: 'NETWORK',
  504: 'NETWORK',
};

/** What a user is told of a refusal that gives no reason, as from a proxy. */
function reasonOf(status: number): ErrorDetails['reason'] {
  if (status === 403) return { key: 'error.FORBIDDEN' };
  if (status === 413) return { key: 'error.tooLarge' };
  if (status === 429) return { key: 'error.tooMany' };
  const isPlain = status < 400 || status >= 500 || [401, 408].includes(status);
  return isPlain ? undefined : { key: 'error.refused', params: { status } };
}

const isCode = (code: unknown): code is ErrorCode =>
  code === 'INTERNAL' || Object.values(CODE_OF_STATUS).includes(code as ErrorCode);

/** The first of a response's errors. It is kept as the `cause`, for adapters that know more of its form. */
export function errorOf(errors: unknown, status: number): EntityError {
  const [first] = Array.isArray(errors) ? (errors as (WireError | string | null)[]) : [];
  const { message, extensions }: WireError = typeof first === 'string' ? { message: first } : (first ?? {});
  const { code, fields, problems, index, rowPath, reason } = extensions ?? {};
  const isRefusal = status >= 400 && status < 500;
  return new EntityError(
    isCode(code) ? code : (CODE_OF_STATUS[status] ?? (isRefusal ? 'BAD_QUERY' : 'INTERNAL')),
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
      rowPath,
      reason: reason ?? (message ? undefined : reasonOf(status)),
      cause: first,
    },
  );
}

export function errorOfBody(text: string, status: number): EntityError {
  try {
    // Gateways have a `message`, and the problem documents of RFC 9457 a `detail`.
    const { errors, message, detail } = JSON.parse(text) as Record<string, unknown>;
    return errorOf(errors ?? [message, detail].filter((words) => typeof words === 'string'), status);
  } catch {
    return errorOf([], status);
  }
}

export const networkError = (cause: unknown): EntityError =>
  new EntityError('NETWORK', 'The server could not be reached.', { cause });
