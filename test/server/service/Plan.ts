import type { DataRow, Selection, Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { RelationInfo } from '../../../src/model/relations.js';
import { badQuery, quote } from '../../../src/query/EntityError.js';
import { ALL, type Filter } from '../../../src/query/filter.js';
import type { Sort } from '../../../src/query/order.js';

/** Positions from `start` up to `end`, and of those only the `last` few. */
export interface Window {
  start: number;
  end: number;
  last?: number;
}

export const EVERYTHING: Window = { start: 0, end: Infinity };

/** Which rows a caller asks for. The service adds the ACLs. */
export interface RowQuery {
  filter: Filter;
  sorts?: readonly Sort[];
  window?: Window;
}

/** What to load of each row. Each plan is one statement, however many rows there are. */
export interface Plan {
  entity: EntityInfo;
  fields: readonly FieldInfo[];
  relations: readonly RelationPlan[];
  withRights: boolean;
  withVersion?: boolean;
  /** How many values each row adds to the result. */
  width: number;
  /** How often a field appears in the result at most, under aliases. Default: 1. */
  copies?: number;
}

export interface RelationPlan {
  /** The property of the parent row that gets the result. */
  key: string;
  relation: RelationInfo;
  query: RowQuery;
  plan: Plan;
  /** Whether the result is a `Page` rather than a list. */
  isPaged?: boolean;
  /** How often the result appears in the answer, under aliases. */
  repeats?: number;
}

export interface Page {
  rows: SecuredRow[];
  /** The position of the first row. */
  start: number;
  total: number;
}

/** The names that are hidden on a row. Having it marks a row as one that the service has secured. */
export const HIDDEN = Symbol('hidden');

/** What a row's own fields weigh. Hidden ones are null by then, so no limit tells of their length. */
export const BYTES = Symbol('bytes');

export interface SecuredRow extends DataRow {
  [BYTES]?: number;
  [HIDDEN]: readonly string[];
}

export const readableFields = (entity: EntityInfo): FieldInfo[] =>
  entity.fields.filter((field) => !field.isWriteOnly);

/** Those of them that have a column. */
export const readableColumns = (entity: EntityInfo): FieldInfo[] =>
  entity.storedFields.filter((field) => !field.isWriteOnly);

export const hasFormulas = ({ fields }: Plan): boolean => fields.some((field) => field.isFormula);

export function planOf(entity: EntityInfo, { fields: names, relations = {} }: Selection = {}): Plan {
  const fields = readableFields(entity).filter(
    ({ name }) => name === 'id' || (names?.includes(name) ?? true),
  );
  return {
    entity,
    fields,
    relations: Object.entries(relations).map(([key, selection]) => {
      const relation = entity.relation(key);
      return { key, relation, query: { filter: ALL }, plan: planOf(relation.target, selection) };
    }),
    withRights: false,
    width: fields.length,
  };
}

/** The same plan, with the `_version` of each row. */
export const versioned = (plan: Plan): Plan => ({
  ...plan,
  withVersion: true,
  relations: plan.relations.map((step) => ({ ...step, plan: versioned(step.plan) })),
});

/** A row as the app's code gets it: its fields and included rows, and nothing of the server's own but its version. */
export function plainRow(
  { fields, relations, withVersion }: Pick<Plan, 'fields' | 'relations' | 'withVersion'>,
  row: Values,
): Values {
  const plain: Values = {};
  for (const { name } of fields) plain[name] = row[name];
  if (withVersion) plain._version = row._version;
  for (const { key, plan } of relations) {
    const loaded = row[key] as Values | Values[] | null;
    plain[key] = Array.isArray(loaded)
      ? loaded.map((child) => plainRow(plan, child))
      : loaded && plainRow(plan, loaded);
  }
  return plain;
}

export function wholeNumber(name: string, value: unknown): number | undefined {
  if (value === undefined || value === null) return undefined;
  const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isSafeInteger(number) && number >= 0) return number;
  throw badQuery(`${name} must be a whole number from 0 up, not ${quote(value)}.`);
}

export function windowOf({ skip, take }: { skip?: unknown; take?: unknown }): Window {
  const start = wholeNumber('skip', skip) ?? 0;
  return { start, end: start + (wholeNumber('take', take) ?? Infinity) };
}

/** The positions that a window leaves of `total` rows. */
export function settle({ start, end, last = Infinity }: Window, total: number): Window {
  const stop = Math.min(end, total);
  return { start: Math.min(Math.max(start, stop - last), stop), end: stop };
}
