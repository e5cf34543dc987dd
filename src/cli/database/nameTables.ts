import type { CatalogTable, TableName } from '../../../test/server/db/catalog/Catalog.js';
import { pluralise, upperFirst } from '../../model/naming.js';
import { classNameOf } from '../classNameOf.js';
import { labelFor, wordsOf } from '../labels.js';
import { identifierOf } from './identifierOf.js';
import { singularOf } from './singularOf.js';
import type { Survey } from './surveyDatabase.js';

export interface EntityName {
  name: string;
  label: string;
  /** Undefined where it is the label's English plural. */
  pluralLabel: string | undefined;
}

/** As the option `table` and the notes spell it. */
export function pathOf({ schema, name }: TableName, homeSchema: string | undefined): string {
  const parts = schema === undefined || schema === homeSchema ? [name] : [schema, name];
  return parts
    .map((part) => (/[."]|^\s|\s$/.test(part) ? `"${part.replaceAll('"', '""')}"` : part))
    .join('.');
}

/** What one row of a table is, in words: `order_lines` holds an `order line`. */
export function rowWordsOf(name: string): string[] {
  const words = wordsOf(name);
  const isReport = words.some((word) => word === 'by' || word === 'per');
  return isReport ? words : [...words.slice(0, -1), ...words.slice(-1).map(singularOf)];
}

/** The entity names in use. They differ in more than letter case, as file names must, and also from each other's plurals. */
class EntityNames {
  private readonly taken = new Set<string>();

  isFree(name: string): boolean {
    return ![name, `${name}s`, classNameOf(name)].some((form) => this.taken.has(form.toLowerCase()));
  }

  take(name: string): void {
    for (const form of [name, `${name}s`, classNameOf(name)]) this.taken.add(form.toLowerCase());
  }

  /** The first free one of a name and those with a number after it. */
  numbered(name: string): string {
    let free = name;
    for (let number = 2; !this.isFree(free); number++) free = `${name}${number}`;
    return free;
  }
}

function nameTable(table: CatalogTable, { homeSchema }: Survey, names: EntityNames): EntityName {
  const nameOf = (words: string[]) => upperFirst(identifierOf(words.join(' '), 'table'));
  const own = rowWordsOf(table.name);
  const isAway = table.schema !== undefined && table.schema !== homeSchema;
  const prefix = isAway && !names.isFree(nameOf(own)) ? wordsOf(table.schema ?? '') : [];
  const wanted = nameOf([...prefix, ...own]);
  const name = names.numbered(wanted);
  names.take(name);
  const label = labelFor([...prefix, ...own].join(' ')) || name;
  const asWritten = labelFor([...prefix, table.name].join(' ')) || name;
  // A view is called what its list is, and so is a table whose name is not English.
  const isListName = table.kind === 'view' || /[^ -~]/.test(label);
  const plural = isListName ? asWritten : pluralise(label);
  const suffix = name !== wanted && /^[ -~]+$/.test(label) ? ` ${name.slice(wanted.length)}` : '';
  return {
    name,
    label: label + suffix,
    pluralLabel: plural + suffix === pluralise(label + suffix) ? undefined : plural + suffix,
  };
}

const SIGN_IN_NAMES = ['AdminUser', 'AdminAccount'];

/** Names the tables, and the entity whose rows sign in. That one keeps the name that the server knows it by. */
export function nameTables(tables: readonly CatalogTable[], survey: Survey) {
  const names = new EntityNames();
  const known = SIGN_IN_NAMES.find((name) => survey.modelTables.some((table) => table.name === name));
  if (known) names.take(known);
  const rankOf = ({ schema, kind }: CatalogTable) =>
    Number(schema !== survey.homeSchema) + 2 * Number(kind === 'view');
  const byTable = new Map(
    tables.toSorted((a, b) => rankOf(a) - rankOf(b)).map((table) => [table, nameTable(table, survey, names)]),
  );
  const signIn = known ?? SIGN_IN_NAMES.find((name) => names.isFree(name)) ?? names.numbered('AdminAccount');
  return { byTable, signIn };
}
