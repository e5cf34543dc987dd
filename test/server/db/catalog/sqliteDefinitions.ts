/* SQLite's pragmas tell nothing of checks, deferral or an index's expressions, so these are read from the stored SQL. */

interface Token {
  text: string;
  start: number;
  /** How many parentheses are open around it. A parenthesis is outside itself. */
  depth: number;
}

const TOKEN =
  /--[^\n]*|\/\*[^]*?(?:\*\/|$)|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]|[\w$\u0080-\uffff]+|\S/g;

function tokensOf(sql: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const { 0: text, index: start } of sql.matchAll(TOKEN)) {
    if (text.startsWith('--') || text.startsWith('/*')) continue;
    if (text === ')') depth--;
    tokens.push({ text, start, depth });
    if (text === '(') depth++;
  }
  return tokens;
}

function unquote(text: string): string {
  const mark = text[0]!;
  if (mark === '[') return text.slice(1, -1);
  return `'"\``.includes(mark) ? text.slice(1, -1).replaceAll(mark + mark, mark) : text;
}

/** SQLite compares names without regard to the case of ASCII letters. */
export const foldName = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** The tokens from the parenthesis at `open` to the one that closes it, both included. */
function groupAt(tokens: Token[], open: number): Token[] {
  const close = tokens.findIndex((token, at) => at > open && token.depth === tokens[open]!.depth);
  return tokens.slice(open, close + 1);
}

function columnsIn(tokens: Token[], columns: readonly string[]): string[] {
  const named = tokens
    .filter((token, at) => !token.text.startsWith("'") && tokens[at + 1]?.text !== '(')
    .flatMap((token) => columns.filter((column) => foldName(column) === foldName(unquote(token.text))));
  return [...new Set(named)];
}

/** The columns that a `create index` reads, apart from its condition. */
export function columnsOfIndex(sql: string, columns: readonly string[]): string[] {
  const tokens = tokensOf(sql);
  const open = tokens.findIndex((token) => token.text === '(');
  return columnsIn(groupAt(tokens, open), columns);
}

export interface TableDefinition {
  checks: { name: string; condition: string; columns: string[] }[];
  /** For each foreign key, in the order in which they are written. */
  isDeferred: boolean[];
  resolvesConflicts: boolean;
}

export function readDefinition(sql: string, columns: readonly string[]): TableDefinition {
  const tokens = tokensOf(sql);
  const wordAt = (at: number) => tokens[at]?.text.toLowerCase();
  const definition: TableDefinition = { checks: [], isDeferred: [], resolvesConflicts: false };
  // As in SQLite, a name holds for every constraint up to the next comma.
  let name: string | undefined;
  for (const [at, token] of tokens.entries()) {
    if (token.depth !== 1) continue;
    const word = wordAt(at);
    if (word === ',') name = undefined;
    else if (word === 'constraint') name = unquote(tokens[at + 1]!.text);
    else if (word === 'on' && wordAt(at + 1) === 'conflict') definition.resolvesConflicts = true;
    else if (word === 'references') definition.isDeferred.push(false);
    else if (word === 'deferrable' && wordAt(at - 1) !== 'not' && wordAt(at + 2) === 'deferred')
      definition.isDeferred.fill(true, -1);
    else if (word === 'check') {
      const group = groupAt(tokens, at + 1);
      const condition = sql.slice(group[0]!.start + 1, group.at(-1)!.start).trim();
      definition.checks.push({
        // SQLite takes the quotes off a condition as it does off a name, and so cuts `"age" >= 0` down to `age`.
        name: name ?? (/^['"`[]/.test(condition) ? unquote(group[1]!.text) : condition),
        condition,
        columns: columnsIn(group, columns),
      });
    }
  }
  return definition;
}
