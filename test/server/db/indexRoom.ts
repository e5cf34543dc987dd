import type { Values } from '../../../src/model/Backend.js';
import { whenOf } from '../../../src/model/conditions/whenOf.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import { uniqueKeysOf } from '../../../src/model/uniqueKeysOf.js';

/** What a PostgreSQL index entry holds beside its header. SQLite is held to it too, so that both take the same rows. */
const ENTRY_BYTES = 2688;
/** With their padding: a text's header, and the widest value of a fixed size. */
const TEXT_HEADER = 8;
const FIXED_BYTES = 24;
/** A unique index may wrap each of its further columns in an array. */
const ARRAY_HEADER = 32;

const encoder = new TextEncoder();

/** Whether a value takes as many bytes in an index as its text has. A decimal takes fewer. */
export const isMeasured = (type: StorageKind): boolean =>
  type === 'text' || type === 'symbol' || type === 'decimal';

/** The bytes that the measured columns of an index have between them. */
export const roomIn = (types: readonly StorageKind[], isUnique: boolean): number =>
  types.reduce((room, type) => room - (isMeasured(type) ? TEXT_HEADER : FIXED_BYTES), ENTRY_BYTES) -
  (isUnique ? (types.length - 1) * ARRAY_HEADER : 0);

/** The fields of each index that holds text of any length. */
function textIndexesOf(entity: EntityInfo): { names: string[]; isUnique: boolean }[] {
  const uniques = uniqueKeysOf(entity).map(({ field, within }) =>
    whenOf(field)
      ? { names: [field.name, 'id'], isUnique: false }
      : { names: [field, ...within].map(({ name }) => name), isUnique: true },
  );
  const declared = (entity.options.indexes ?? []).map((names) => ({
    names: [names, 'id'].flat(),
    isUnique: false,
  }));
  return [...uniques, ...declared].filter(({ names }) =>
    names.some((name) => name !== 'id' && entity.field(name).comparesAs === 'text'),
  );
}

/**
 * Gives a test of a row. For each index that the row does not fit, it names the longest of the fields that `isWritten`
 * accepts, and how many of that value's characters would fit.
 */
export function overflowTest(
  entity: EntityInfo,
): (row: Values, isWritten: (name: string) => boolean) => Map<string, number> {
  const indexes = textIndexesOf(entity).map(({ names, isUnique }) => {
    const fields = names.map((name) => entity.field(name));
    const measured = fields.filter(({ storedAs }) => isMeasured(storedAs)).map(({ name }) => name);
    return {
      measured,
      room: roomIn(
        fields.map(({ storedAs }) => storedAs),
        isUnique,
      ),
    };
  });
  return (row, isWritten) => {
    const found = new Map<string, number>();
    const textOf = (name: string) => (typeof row[name] === 'string' ? row[name] : '');
    const bytesOf = (name: string) => encoder.encode(textOf(name)).length;
    for (const { measured, room } of indexes) {
      // A UTF-16 unit takes at most three bytes.
      if (measured.reduce((sum, name) => sum + textOf(name).length * 3, 0) <= room) continue;
      const excess = measured.reduce((sum, name) => sum + bytesOf(name), 0) - room;
      const [longest] = measured.filter(isWritten).toSorted((a, b) => bytesOf(b) - bytesOf(a));
      if (excess <= 0 || longest === undefined) continue;
      const text = textOf(longest);
      const { read } = encoder.encodeInto(text, new Uint8Array(Math.max(bytesOf(longest) - excess, 0)));
      found.set(longest, Math.min(Array.from(text.slice(0, read)).length, found.get(longest) ?? Infinity));
    }
    return found;
  };
}
