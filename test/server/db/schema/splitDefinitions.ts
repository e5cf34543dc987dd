/** Quoted text, a comment, or any one character. */
export const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--[^\n]*|\/\*[^]*?\*\/|[^]/g;

/** The column and constraint definitions of SQLite's `create table`, each with its first word, unquoted. */
export function splitDefinitions(createTable: string): { name: string; text: string }[] {
  const texts: string[] = [];
  let depth = 0;
  for (const [token] of createTable.matchAll(TOKEN)) {
    if (token === ')') depth--;
    const isBoundary = (depth === 0 && token === '(') || (depth === 1 && token === ',');
    if (isBoundary) texts.push('');
    else if (depth > 0) texts[texts.length - 1] += /^(--|\/\*)/.test(token) ? ' ' : token;
    if (token === '(') depth++;
  }
  return texts.map((text) => ({
    name: /^\s*(?:['"`[](.*?)['"`\]]|([^\s(]+))/s.exec(text)?.slice(1).join('') ?? '',
    text: text.trim(),
  }));
}
