import type { Selection } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { selectedFields } from '../selectedFields.js';

/** A selection as the braces of a GraphQL field. */
export function selectionText(entity: EntityInfo, selection: Selection = {}, withActions = false): string {
  const parts = selectedFields(entity, selection).map(({ name }) => name);
  for (const [name, inner] of Object.entries(selection.relations ?? {})) {
    const { isList, target } = entity.relation(name);
    const limit = !isList || inner.take === undefined ? '' : `(take: ${inner.take})`;
    parts.push(`${name}${limit} ${selectionText(target, inner)}`);
  }
  if (selection.withRights)
    parts.push(`_version _can { update delete readOnlyFields hiddenFields${withActions ? ' actions' : ''} }`);
  return `{ ${parts.join(' ')} }`;
}
