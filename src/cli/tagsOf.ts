/** Reads the reference server's description of a field: its label, a blank line, and lines such as `@type text`. */
export function tagsOf(description: string | null | undefined): {
  label: string | undefined;
  tags: Map<string, string>;
} {
  const [label, ...rest] = description?.split('\n\n') ?? [];
  const lines = [...(rest.at(-1) ?? '').matchAll(/^@(\w+) ?(.*)$/gm)];
  return { label, tags: new Map(lines.map(([, name = '', value = '']) => [name, value])) };
}
