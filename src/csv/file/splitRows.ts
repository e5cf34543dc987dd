import Papa from 'papaparse';
import { sheetError } from '../sheetMessages.js';
import { isBlank, type SheetRow } from './Sheet.js';

const PIECE_LENGTH = 64 * 1024;

interface Piece {
  text: string;
  /** The line on which each of its rows starts. */
  lines: number[];
}

/**
 * Cuts text between rows. Outside quotes it also evens out line ends and drops the spaces around cells: papaparse
 * takes one kind of line end, sees no quote after a space, and does not tell which cells were quoted.
 */
function* piecesOf(text: string, separator: string): Generator<Piece> {
  const edge = `[\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}\\r\\n]`;
  const space = separator === '\t' ? '[ \\u00a0]' : '[ \\u00a0\\t]';
  const tokens = new RegExp(
    `(\\r\\n?|\\n)|(?<=^|${edge})${space}*("[^"]*(?:""[^"]*)*")|(?<=^|${edge})${space}+|(?<!${space})${space}+(?=${edge}|$)`,
    'g',
  );
  let line = 1;
  let copied = 0;
  let piece: Piece = { text: '', lines: [line] };
  for (const { 0: token, 1: lineEnd, 2: quoted = '', index } of text.matchAll(tokens)) {
    piece.text += text.slice(copied, index) + quoted;
    copied = index + token.length;
    if (!lineEnd) {
      line += quoted.match(/\r\n?|\n/g)?.length ?? 0;
    } else if (piece.text.length < PIECE_LENGTH) {
      piece.text += '\n';
      piece.lines.push(++line);
    } else {
      yield piece;
      piece = { text: '', lines: [++line] };
    }
  }
  yield { ...piece, text: piece.text + text.slice(copied) };
}

/** The rows of delimited text, some at a time. After a broken quote no row can be trusted, so that throws. */
export function* splitRows(text: string, separator: string, isTrial = false): Generator<SheetRow[]> {
  for (const piece of piecesOf(text, separator)) {
    const { data, errors } = Papa.parse<string[]>(piece.text, { delimiter: separator, newline: '\n' });
    const [error] = errors;
    if (error && !isTrial)
      throw sheetError('VALIDATION', 'sheet.quotes', { line: piece.lines[error.row ?? 0] ?? 1 });
    yield data
      .map((cells, at) => ({ line: piece.lines[at] ?? 0, cells }))
      .filter(({ cells }) => !cells.every(isBlank));
  }
}
