export type ErrorCode =
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'NOT_FOUND'
  | 'VALIDATION'
  | 'CONFLICT'
  | 'BAD_QUERY'
  | 'LIMIT_EXCEEDED'
  | 'NETWORK'
  | 'INTERNAL';

/** A message in a form that can be translated: `key` names a template, and `message` is its English text. */
export interface Problem {
  message: string;
  key?: string;
  params?: Record<string, string | number>;
  /** For a field of a nested row, such as `lines.quantity`: the row's position in each sent list on the way to it. */
  rows?: number[];
}

export interface ErrorDetails {
  /** What is wrong with each field, by field name. */
  problems?: Record<string, Problem[]>;
  /** The position of the row in the request. */
  index?: number;
  /** The way from that row to the nested row at fault, such as `['lines', 2]` or `['profile']`. */
  rowPath?: readonly (string | number)[];
  /** The message of the error itself, for translation. */
  reason?: Omit<Problem, 'message'>;
  cause?: unknown;
}

/**
 * A refusal that is safe to show. Models, data sources and the server all throw it.
 *
 * @example
 * try { await project.save(); } catch (error) {
 *   if (error instanceof EntityError && error.code === 'VALIDATION') console.log(error.fields);
 * }
 */
export class EntityError extends Error {
  override readonly name = 'EntityError';
  readonly code: ErrorCode;
  /** Messages by field name. */
  readonly fields: Record<string, string[]>;
  readonly problems: Record<string, Problem[]>;
  readonly index: number | undefined;
  /** The nested row at fault, such as `['lines', 2]`. Where there are several, it is the first. */
  readonly rowPath?: readonly (string | number)[];
  /** @internal The rows that a failed save has created and could not delete again, on a backend without transactions. */
  declare readonly createdRows?: readonly {
    entity: string;
    rowPath: readonly (string | number)[];
    id: string | number;
  }[];
  readonly reason: Omit<Problem, 'message'> | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    { problems = {}, index, rowPath, reason, cause }: ErrorDetails = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.problems = problems;
    this.index = index;
    this.rowPath = rowPath?.length ? rowPath : undefined;
    this.reason = reason;
    this.fields = Object.fromEntries(
      Object.entries(problems).map(([field, list]) => [field, list.map((problem) => problem.message)]),
    );
  }
}

export const badQuery = (message: string): EntityError => new EntityError('BAD_QUERY', message);

/** Quotes input for a message, cut short so that a huge value does not come back whole. */
export function quote(value: unknown): string {
  const text =
    typeof value === 'string'
      ? value
      : typeof value === 'object'
        ? JSON.stringify(value)
        : String(value as number);
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

export const hasCode = (error: unknown, code: ErrorCode): error is EntityError =>
  error instanceof EntityError && error.code === code;
