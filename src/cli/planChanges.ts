import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { keepRegions } from './regions.js';
import { SIGNATURE } from './renderModel.js';
import { UsageError } from './UsageError.js';

export interface Change {
  path: string;
  /** Undefined for the model of an entity that is gone. */
  text: string | undefined;
}

/** A licence header or a linter's comment may have been put above the signature. */
const isOurs = (text: string) =>
  text.split('\n').some((line) => line.replace(/^\uFEFF/, '').startsWith(SIGNATURE));

async function namesIn(folder: string): Promise<string[]> {
  try {
    return await readdir(folder);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return [];
    throw new UsageError(code === 'ENOTDIR' ? `${folder} is not a folder.` : message);
  }
}

/** What has to change for a folder to hold the given files. It writes nothing, and throws where work would be lost. */
export async function planChanges(folder: string, files: ReadonlyMap<string, string>): Promise<Change[]> {
  const existing = (await namesIn(folder)).filter((name) => name.endsWith('.ts'));
  const changes: Change[] = [];
  const faults: string[] = [];
  for (const name of new Set([...files.keys(), ...existing])) {
    const [path, fresh] = [join(folder, name), files.get(name)];
    // Where letter case does not count in file names, writing one would replace the other.
    const twin = [...files.keys(), ...existing].find(
      (other) => other !== name && other.toLowerCase() === name.toLowerCase(),
    );
    try {
      if (fresh !== undefined && twin)
        throw new UsageError(`${path} and ${twin} differ only in letter case. Rename or remove ${twin}.`);
      if (!existing.includes(name)) {
        changes.push({ path, text: fresh });
        continue;
      }
      const old = await readFile(path, 'utf8').catch(() => '');
      if (!isOurs(old) && fresh === undefined) continue;
      if (!isOurs(old))
        throw new UsageError(`${path} was not written by entity-admin. Move it, or choose another --out.`);
      const merged = keepRegions(fresh ?? '', old.replaceAll('\r\n', '\n'), path);
      const text = old.includes('\r\n') ? merged.replaceAll('\n', '\r\n') : merged;
      if (text !== old) changes.push({ path, text: fresh && text });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      faults.push(error.message);
    }
  }
  if (faults.length > 0) throw new UsageError([...faults, 'Nothing was written.'].join('\n'));
  return changes;
}
