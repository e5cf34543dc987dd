import { EntityError, type Problem } from './EntityError.js';

/** The way from a row to one nested in it: each navigation, followed by a position where it is a list. */
export type RowPath = NonNullable<EntityError['rowPath']>;

type Problems = Record<string, Problem[]>;

export const navigationsOf = (path: RowPath): string[] => path.filter((step) => typeof step === 'string');

/** The problems of a nested row, as those of the row at the start of `path`. */
export function nestedProblems(path: RowPath, problems: Problems): Problems {
  const rows = path.filter((step) => typeof step === 'number');
  return Object.fromEntries(
    Object.entries(problems).map(([name, list]) => [
      [...navigationsOf(path), name].join('.'),
      rows.length > 0
        ? list.map((problem) => ({ ...problem, rows: [...rows, ...(problem.rows ?? [])] }))
        : list,
    ]),
  );
}

/** The refusal of a nested row, as that of the row at the start of `path`, which has the position `index`. */
export function nestedError(error: EntityError, path: RowPath, index: number | undefined): EntityError {
  const { code, message, problems, rowPath = [], reason, cause } = error;
  return new EntityError(code, message, {
    problems: nestedProblems(path, problems),
    index,
    rowPath: [...path, ...rowPath],
    reason,
    cause,
  });
}

/** One error for the rows nested in one row: the first, with the problems of all, so that a form can show them at once. */
export function joinRefusals(first: EntityError, others: readonly EntityError[]): EntityError {
  if (others.length === 0 || first.code !== 'VALIDATION') return first;
  const joined = new Map<string, Problem[]>();
  for (const [name, list] of [first, ...others].flatMap(({ problems }) => Object.entries(problems))) {
    const all = joined.get(name) ?? [];
    all.push(...list);
    joined.set(name, all);
  }
  const { code, message, index, rowPath, reason, cause } = first;
  return new EntityError(code, message, {
    problems: Object.fromEntries(joined),
    index,
    rowPath,
    reason,
    cause,
  });
}
