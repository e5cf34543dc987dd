import type { BoundTable } from '../../../storage/BoundTable.js';
import { partsOfId } from '../../../storage/compositeKey.js';
import type { Draft } from '../Draft.js';

/** Where fields make up the key, an id that a new row comes with only stands for those that are not given. */
export function spreadKey({ mapping: { keyFields } }: BoundTable, draft: Draft): void {
  if (keyFields.length === 0 || draft.id === undefined) return;
  const parts = keyFields.length === 1 ? [draft.id] : partsOfId(draft.id, keyFields.length);
  for (const [at, field] of keyFields.entries()) {
    const value = field.coerce(parts?.[at]) ?? undefined;
    if (value !== undefined) draft.given[field.name] ??= value;
  }
  draft.id = undefined;
}
