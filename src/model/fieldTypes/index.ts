import * as declarable from './declarable.js';
import type { FieldType } from './FieldType.js';
import { textListType } from './text.js';

export type FieldTypeName = keyof typeof declarable;

/** The types that an attribute can declare, and the one that `UserModel` uses for `groups`. */
export type StoredType = FieldTypeName | 'textList';

export const fieldTypes: Readonly<Record<StoredType, FieldType>> = { ...declarable, textList: textListType };
