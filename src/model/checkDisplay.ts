import { isRecord } from '../query/isRecord.js';
import type { FieldInfo } from './FieldInfo.js';
import { fieldTypes } from './fieldTypes/index.js';

/** What is wrong with a `format`, in words that follow the name of its field. */
function findWrongFormat(format: unknown): string | undefined {
  try {
    if (!isRecord(format)) throw new TypeError('Give it Intl.NumberFormatOptions');
    // Intl passes over a misspelt option, and over a currency without its style.
    const used = { localeMatcher: '', ...new Intl.NumberFormat('en', format).resolvedOptions() };
    const idle = Object.keys(format).find((key) => format[key] !== undefined && !(key in used));
    return idle && `has the option "${idle}" in its format, where it has no effect`;
  } catch (error) {
    return `has a wrong format: ${(error as Error).message.replace(/\.$/, '')}`;
  }
}

/** Throws where a field's `format` is wrong, or does not suit its type. It has to come before any use of the type. */
export function checkDisplay({ entity, name, typeName, reference, crud }: FieldInfo): void {
  if (crud?.format === undefined) return;
  const isKey = name === 'id' || reference !== undefined;
  const wrong =
    isKey || !fieldTypes[typeName].isNumeric
      ? `is ${isKey ? 'a key' : `of the type ${typeName}`}, but a format is for numbers`
      : findWrongFormat(crud.format);
  if (wrong) throw entity.mistake(name, wrong);
}
