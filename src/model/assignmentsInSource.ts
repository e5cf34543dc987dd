const CONSTRUCTOR = /(?<![.\w$])constructor\s*\(/g;

/** A comment, a regular expression, a string, a template without `this`, a word, or an operator. */
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|(?<=[(,=:]\s*)\/(?:\\.|[^/\\])+\/|(["'])(?:\\.|(?!\1)[^\\])*\1|`(?:\\.|(?!this)[^`\\])*`|[\p{ID_Continue}$]+|\+\+|--|[-+*/%&|^?]*=[=>]*|\S/gu;

/** With one of these, not every statement need run exactly once. A lone backtick is a template that uses `this`. */
const UNCLEAR = /^(if|for|while|do|return|throw|`)$/;
const CHANGES = /^(\+\+|--|[-+*/%&|^?]*=)$/;

/**
 * The properties that a class's own constructor assigns, once for each assignment, as its source shows them.
 * `isCertain` is false where only running it can tell, as when it branches or calls a method.
 */
export function assignmentsInSource(modelClass: { prototype: object }): {
  names: string[];
  isCertain: boolean;
} {
  const source = Function.prototype.toString.call(modelClass);
  const [start, another] = source.matchAll(CONSTRUCTOR);
  const names: string[] = [];
  let isCertain = source.startsWith('class') && !another;
  if (!start) return { names, isCertain };

  const tokens = (source.slice(start.index).match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token) && --depth === 0 && token === '}') return { names, isCertain };
    if (UNCLEAR.test(token)) isCertain = false;
    if (token !== 'this') continue;
    const [before = '', , joint, name = '', after = ''] = tokens.slice(at - 1, at + 4);
    const isProperty = joint === '.' && !(name in modelClass.prototype);
    // Compilers define a field as in `define(this, "name", value)`, which is no assignment.
    const isDefinition = before === '(' && joint === ',' && /^["']/.test(name);
    if (isProperty && after === '=' && depth === 1 && /^[{;,]$/.test(before)) names.push(name);
    else if (!isDefinition && (!isProperty || CHANGES.test(after) || /^(\+\+|--)$/.test(before)))
      isCertain = false;
  }
  return { names, isCertain: false };
}
