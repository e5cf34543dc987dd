import type { FieldInfo } from '../../model/FieldInfo.js';
import { htmlOfLines } from '../../model/fieldTypes/htmlLines.js';
import { textOf, unformatted, type Cell } from '../file/Sheet.js';
import { restore } from '../formulas.js';
import { narrow, notAValue, type ColumnContext, type ColumnReader } from './ColumnReader.js';
import { dateColumn } from './dateColumn.js';
import { numberColumn } from './numberColumn.js';
import { fullText, plainText } from './plainText.js';

function spellingOf(field: FieldInfo, cell: Cell): string {
  // Keys, passwords, JSON and lists must stay as they are to the last code point.
  if (
    field.name === 'id' ||
    field.reference ||
    field.isWriteOnly ||
    ['json', 'list'].includes(field.storedAs)
  )
    return restore(fullText(cell));
  if (field.storedAs === 'boolean') return narrow(textOf(cell)).replace(/^([01])[.,]0+$/, '$1');
  return field.storedAs === 'time' ? narrow(textOf(cell)) : plainText(cell);
}

export function readerOf(context: ColumnContext): ColumnReader {
  const { field } = context;
  if (field.type.isNumeric) return numberColumn(context);
  if (field.type.comparesAs === 'date') return dateColumn(context);
  return {
    read(cell) {
      const text = spellingOf(field, cell);
      let value = field.parse(field.isRichText ? htmlOfLines(text) : text);
      // An enum's key may be a number that its format dresses up.
      if (value === undefined && typeof cell === 'object')
        value = field.parse(spellingOf(field, unformatted(cell)));
      return value === undefined ? notAValue(field, text) : value;
    },
  };
}
