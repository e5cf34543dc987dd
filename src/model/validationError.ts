import { EntityError, type Problem } from '../query/EntityError.js';
import type { EntityInfo } from './EntityInfo.js';

export function validationError(
  entity: EntityInfo,
  problems: Record<string, Problem[]>,
  index?: number,
): EntityError {
  const details = Object.entries(problems).map(
    ([name, list]) => `${name}: ${list.map(({ message }) => message).join(' ')}`,
  );
  return new EntityError('VALIDATION', `${entity.label} is not valid. ${details.join(' ')}`, {
    problems,
    index,
  });
}
