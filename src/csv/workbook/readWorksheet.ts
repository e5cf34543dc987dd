import { columnLetters, type Cell } from '../file/Sheet.js';
import type { Archive } from './Archive.js';
import type { Grid } from './Grid.js';
import { numberCell, type NumberFormat } from './numberFormats.js';
import { cellText, RichText } from './RichText.js';
import { isTrue, type Attributes } from './scanXml.js';

/** What the sheets of a workbook share. */
export interface SharedParts {
  strings: readonly string[];
  formats: readonly NumberFormat[];
}

/** `C7` is position 2 in line 7. */
function placeOf(reference: string): [position: number, line: number] {
  const [, letters = '', digits] = /^\$?([A-Z]+)\$?(\d+)$/i.exec(reference) ?? [];
  if (!digits) throw new Error(`${reference} names no cell.`);
  let number = 0;
  for (let at = 0; at < letters.length; at++) number = number * 26 + (letters.charCodeAt(at) & 31);
  return [number - 1, Number(digits)];
}

const isHidden = ({ hidden, ht, width }: Attributes) => isTrue(hidden) || Number(ht ?? width) === 0;

const SUM = /^[=+]?(?:SUM\(|AVERAGE\(|COUNTA?\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)$/;
/** As Excel writes the total row of a table. */
const TABLE_SUM = /^SUBTOTAL\(10\d,[^[\]]*\[[^[\]]+\]\)$/;

const sumsOwnColumn = (formula: string, position: number) =>
  SUM.exec(formula)?.[1] === columnLetters(position) || TABLE_SUM.test(formula);

/** Puts the cells of a worksheet in a grid. A row or a cell that does not say where it is follows the one before. */
export function readWorksheet(archive: Archive, path: string, shared: SharedParts, grid: Grid): void {
  const inline = new RichText();
  let [line, position, isRowHidden] = [0, -1, false];
  let cell: Attributes | undefined;
  let inside: string | undefined;
  let value: string | undefined;
  let formula: string | undefined;

  function finishCell({ t: type, s: style }: Attributes): Cell {
    const text = inline.take();
    if (type === 'inlineStr') return text || cellText(value ?? '');
    // A formula that was never calculated is not an empty cell.
    if (formula !== undefined && (type === 'str' ? value === undefined : !value)) return '#N/A';
    if (!value?.trim()) return text;
    if (type === 's') {
      const string = shared.strings[Number(value)];
      if (string === undefined) throw new Error(`There is no text ${value}.`);
      return string;
    }
    if (type === 'b') return isTrue(value.trim());
    if (type === 'd') return cellText(value.replace('T', ' ')).replace(/ 00:00:00(\.0+)?$/, '');
    if (type === 'str' || type === 'e') return cellText(value);
    return numberCell(value.trim(), shared.formats[Number(style ?? 0)]);
  }

  archive.scan(path, {
    open(name, attributes) {
      if (cell) {
        inside = name;
        if (name === 'v') value = '';
        else if (name === 'f') formula = '';
        else inline.open(name);
      } else if (name === 'c') {
        cell = attributes();
        value = formula = undefined;
        if (cell.r) [position, line] = placeOf(cell.r);
        else position++;
      } else if (name === 'row') {
        const row = attributes();
        [line, position, isRowHidden] = [Number(row.r) || line + 1, -1, isHidden(row)];
      } else if (name === 'col') {
        const column = attributes();
        if (isHidden(column)) grid.hideColumns(Number(column.min) - 1, Number(column.max) - 1);
      } else if (name === 'mergeCell') {
        const [start, end] = attributes().ref?.split(':') ?? [];
        if (!start || !end) return;
        const [[left, top], [right, bottom]] = [placeOf(start), placeOf(end)];
        grid.merge({ top, bottom, left, right });
      }
    },
    text(text) {
      if (inside === 'v') value += text;
      else if (inside === 'f') formula += text;
      else inline.text(text);
    },
    close(name) {
      inside = undefined;
      inline.close(name);
      if (name !== 'c' || !cell) return;
      const content = finishCell(cell);
      cell = undefined;
      if (content === '') return;
      const row = grid.add(line, position, content);
      if (isRowHidden) row.isHidden = true;
      if (formula && sumsOwnColumn(formula, position)) row.hasSum = true;
    },
    isDone: () => grid.isFull,
  });
}
