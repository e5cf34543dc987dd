const WIDTH = 100;

/** TypeScript that `literal` passes on as it is. */
export class Code {
  constructor(readonly text: string) {}
}

/** A value as TypeScript. */
export function literal(value: unknown): string {
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const entries = entriesOf(value).map(([key, item]) => `${key}: ${literal(item)}`);
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
  }
  if (typeof value !== 'string') return String(value);
  return `'${JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;
}

/** Even in quotes, `__proto__` would set the object's prototype. */
const keyOf = (key: string) =>
  key === '__proto__' ? `[${literal(key)}]` : /^[A-Za-z_]\w*$/.test(key) ? key : literal(key);

const entriesOf = (value: object) =>
  Object.entries(value).flatMap(([key, item]: [string, unknown]) =>
    item === undefined ? [] : [[keyOf(key), item] as const],
  );

/** A call whose last argument is an object, on one line or with a line for each entry. An empty object is left out. */
export function call(name: string, leading: readonly string[], options: object = {}): string[] {
  const entries = entriesOf(options);
  const line = `${name}(${[...leading, ...(entries.length > 0 ? [literal(options)] : [])].join(', ')})`;
  if (line.length <= WIDTH || entries.length === 0) return [line];
  const spread = (key: string, item: unknown): string[] =>
    literal(item).length > WIDTH - 20 &&
    typeof item === 'object' &&
    item !== null &&
    Object.getPrototypeOf(item) === Object.prototype
      ? [`${key}: {`, ...indent(entriesOf(item).flatMap(([inner, value]) => spread(inner, value))), '},']
      : [`${key}: ${literal(item)},`];
  return [
    `${name}(${[...leading, '{'].join(', ')}`,
    ...indent(entries.flatMap(([key, item]) => spread(key, item))),
    '})',
  ];
}

export const indent = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);
