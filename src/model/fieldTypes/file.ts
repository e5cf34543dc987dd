import type { FieldType } from './FieldType.js';
import { coerceUuid, uuidType } from './uuid.js';

export const isUpload = (value: unknown): value is File =>
  typeof File !== 'undefined' && value instanceof File;

const nameOf = (value: string | File) => (isUpload(value) ? value.name : value);

/** A stored file's id, or a `File` that is uploaded by the next save. */
export const fileType: FieldType<string | File> = {
  storedAs: 'uuid',
  comparesAs: 'exact',
  operandType: uuidType,
  displayType: 'file',
  isFile: true,
  coerce: (value) => (isUpload(value) ? value : coerceUuid(value)),
  refusal: () => 'problem.file',
  parse: (text) => coerceUuid(text.trim()),
  toText: nameOf,
  format: nameOf,
  compare: (a, b) => (a === b ? 0 : 1),
};
