import type { Id } from './Backend.js';
import type { FieldInfo } from './FieldInfo.js';

/** What a `bytes` value is saved as, such as `Staff-1-picture`. It has no extension, as nothing says what it holds. */
export const downloadNameOf = ({ entity, name }: FieldInfo, id: Id): string =>
  `${entity.name} ${String(id).slice(0, 60)} ${name}`.replace(/[^\p{L}\p{N}]+/gu, '-');
