import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first of the named programs on PATH, or else in one of the further folders. */
export function findProgram(names: readonly string[], further: readonly string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...further].filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}
