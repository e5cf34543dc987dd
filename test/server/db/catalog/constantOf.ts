const LITERAL = new RegExp(
  String.raw`^(?:(e)?'((?:[^']|'')*)'|([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(true|false|null))$`,
  'i',
);
const CAST = /::(?:"(?:[^"]|"")*"|[\w$ .[\]]|\([\d, ]+\))+$/;

/** The value of SQL that is only a literal, such as `('a'::text)::varchar`. It is null for `null`. */
export function constantOf(sql: string): string | null | undefined {
  const text = sql.trim();
  const [isLiteral, isEscaped, quoted, number, word] = LITERAL.exec(text) ?? [];
  if (!isLiteral) {
    const inner = CAST.test(text) ? text.replace(CAST, '') : /^\((.*)\)$/s.exec(text)?.[1];
    return inner === undefined ? undefined : constantOf(inner);
  }
  if (word) return word.toLowerCase() === 'null' ? null : word.toLowerCase();
  if (number) return number.replace(/^\+/, '');
  const value = quoted!.replaceAll("''", "'");
  return isEscaped ? value.replaceAll('\\\\', '\\') : value;
}
