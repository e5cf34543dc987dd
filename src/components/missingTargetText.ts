import { hasExistingTable } from '../model/existingTable.js';
import type { FieldInfo } from '../model/FieldInfo.js';
import type { Text } from '../state/messages/Text.js';

/** Stands for a reference's target that cannot be read. Without a foreign key it may be gone, and its key is all that is left. */
export const missingTargetText = (field: FieldInfo, key: unknown, { t }: Text): string =>
  hasExistingTable(field.entity) ? t('unavailableKey', { key: field.format(key) }) : t('unavailable');
