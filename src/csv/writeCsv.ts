import type { Values } from '../model/Backend.js';
import { describe } from '../model/EntityInfo.js';
import type { ModelClass } from '../model/Model.js';
import { CsvLayout } from './export/CsvLayout.js';

export interface WriteCsvOptions {
  /** Default: a comma. A semicolon brings decimal commas with it, as Excel expects in much of Europe. */
  separator?: ',' | ';';
}

/**
 * Writes models or plain rows as CSV text that starts with a byte-order mark and in which no formula runs. It has a
 * column for each field that some row gives, and one for the label of each reference. `readCsv` reads it back.
 *
 * @example
 * await writeFile('projects.csv', writeCsv(Project, await Project.fetch({ include: ['department'] })));
 */
export function writeCsv(
  model: ModelClass,
  rows: readonly object[],
  { separator }: WriteCsvOptions = {},
): string {
  const entity = describe(model);
  const isGiven = (name: string) => rows.length === 0 || rows.some((row) => name in (row as Values));
  const absent = entity.fields.filter(
    ({ name, reference }) => !isGiven(name) && !isGiven(reference?.name ?? name),
  );
  const layout = new CsvLayout(
    entity,
    absent.map(({ name }) => name),
    separator,
  );
  return layout.header + layout.lines(rows);
}
