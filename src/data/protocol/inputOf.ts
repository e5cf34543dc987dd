import { v4 } from 'uuid';
import type { Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { isUpload } from '../../model/fieldTypes/file.js';

/** A row as a mutation's input. Each file to upload gets an id in its place, and is put in `files` under it. */
export function inputOf(entity: EntityInfo, row: Values, files: Map<string, File>): Values {
  const input: Values = {};
  for (const [name, value] of Object.entries(row)) {
    const target = value ? entity.findRelation(name)?.target : undefined;
    if (value === undefined || name === '_can') continue;
    if (isUpload(value)) files.set((input[name] = v4()), value);
    else if (!target) input[name] = value;
    else if (Array.isArray(value)) input[name] = value.map((item: Values) => inputOf(target, item, files));
    else input[name] = inputOf(target, value as Values, files);
  }
  return input;
}
