type Handler = (event: unknown) => void;

/** A control's attributes with the app's `inputProps` over them. Handlers and classes add to ours. */
export function withInputProps<Own extends object>(own: Own, given?: Readonly<Record<string, unknown>>): Own {
  if (!given) return own;
  const merged = Object.entries(given).map(([name, theirs]): [string, unknown] => {
    const ours: unknown = Reflect.get(own, name);
    if (name === 'className') return [name, [ours, theirs].join(' ')];
    if (typeof ours !== 'function' || typeof theirs !== 'function') return [name, theirs];
    return [name, (event: unknown) => [ours, theirs].forEach((handler) => (handler as Handler)(event))];
  });
  return { ...own, ...Object.fromEntries(merged) };
}
