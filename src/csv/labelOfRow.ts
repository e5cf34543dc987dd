import type { Values } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { hydrate } from '../model/hydrate.js';
import { Model } from '../model/Model.js';

/** What the screens call a row. */
export function labelOfRow(entity: EntityInfo, row: object): string {
  try {
    return (row instanceof Model ? row : hydrate(entity, row as Values)).getDisplayName();
  } catch {
    // An app's own `getDisplayName` may trip over an empty or hidden field, which must not end a whole file.
    return '';
  }
}
