import { existsSync } from 'node:fs';

const near = (path: string) => new URL(path, import.meta.url);

const ENTRY_POINTS = new Map([
  ['entity-admin', '../../index.js'],
  ['entity-admin/model', '../../model/index.js'],
  ['entity-admin/csv', '../../csv/index.js'],
  // The build gathers the styles into one file.
  [
    'entity-admin/styles.css',
    existsSync(near('../../styles')) ? '../../styles/index.css' : '../../../styles.css',
  ],
]);

/** Where the running copy of entity-admin has an entry point. The models' folder may have another copy, or none. */
export function ownEntryPoint(name: string): URL | undefined {
  const path = ENTRY_POINTS.get(name);
  return path === undefined ? undefined : near(path);
}
