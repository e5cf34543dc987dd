import { attribute } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../src/model/FieldInfo.js';
import { isSortable } from '../../src/query/comparison.js';
import { evaluate } from '../../src/query/evaluate.js';
import { parseCondition } from '../../src/query/parseCondition.js';
import { existingDatabase, SERIAL, warningsOf } from './existingDatabase.js';
import { modelOf } from './upgrades.js';

/** One way in which a column may hold a field. */
export interface ColumnForm {
  column: string;
  field: Parameters<typeof attribute>[0];
  /** Values in SQL, each with what it has to read as. */
  stored: [sql: string, value: unknown][];
  /** Values in SQL that the field cannot hold. */
  unheld?: string[];
  /** Further values to filter by, such as those that the column cannot hold. */
  operands?: unknown[];
}

const ORDERINGS = ['greaterThan', 'greaterThanOrEqual', 'lessThan', 'lessThanOrEqual'];

function conditionsOn(comparesAs: string, operands: unknown[]): object[] {
  if (comparesAs === 'nothing') return [];
  const nulls = [{ isNull: true }, { isNull: false }];
  const each = (names: string[], more = {}) =>
    names.flatMap((name) => operands.map((value) => ({ [name]: value, ...more })));
  if (comparesAs === 'list') return [...nulls, ...each(['contains'])];
  const matches = ['equal', 'contains', 'startsWith', 'endsWith'];
  return [
    ...nulls,
    ...each(['equal', 'notEqual']),
    ...[operands.slice(0, 2), operands.slice(-3)].flatMap((list) => [{ in: list }, { notIn: list }]),
    ...(comparesAs === 'exact' ? [] : each(ORDERINGS)),
    ...(comparesAs === 'text' ? [...each(matches), ...each(matches, { ignoreCase: true })] : []),
  ];
}

const idsOf = (rows: { id: unknown }[]) => rows.map(({ id }) => id).join();

const hasExtremes = (field: FieldInfo) =>
  isSortable(field) && field.comparesAs !== 'exact' && field.typeName !== 'uuid';

/** Nulls come first, and text sorts without the case of ASCII letters. */
function compareForSort(field: FieldInfo, a, b): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  const lower = (text: string) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return field.comparesAs === 'text' ? field.compare(lower(a), lower(b)) : field.compare(a, b);
}

/** Tests that each form reads, filters, sorts, totals and writes as its values do in memory. */
export async function testColumnForms(forms: Record<string, ColumnForm>, prelude = ''): Promise<void> {
  const cases = Object.entries(forms).map(([name, form], at) => {
    const table = `form_${at}`;
    const model = modelOf(
      `Form${at}`,
      { value: [attribute(form.field)], note: [] },
      { table, key: 'integer' },
    );
    const literals = [...form.stored.map(([sql]) => sql), 'null'];
    const script = `create table ${table} (id ${SERIAL}, value ${form.column}, note text);
      insert into ${table} (value) values ${literals.map((sql) => `(${sql})`).join()};`;
    const rows = [...form.stored.map(([, value]) => value), null].map((value, index) => ({
      id: index + 1,
      value,
    }));
    const values = rows.map(({ value }) => value).filter((value) => value !== null);
    return { ...form, name, table, model, script, rows, values, field: describe(model).field('value') };
  });
  const db = await existingDatabase(prelude + cases.map(({ script }) => script).join(''), afterAll);
  const { system } = await db.start(cases.map(({ model }) => model));
  const those = (suits: (field: FieldInfo) => unknown = () => true) =>
    cases.filter(({ field }) => suits(field)).map((form) => [form.name, form] as const);

  test.each(those())('%s: is read, without a warning', async (_, { model, rows }) => {
    expect(await warningsOf(async () => expect(await system.get(model)).toMatchObject(rows))).toEqual([]);
  });

  test.each(those((field) => field.comparesAs !== 'nothing'))(
    '%s: is filtered as in memory',
    async (_, { model, field, rows, values, operands = [] }) => {
      const tests = conditionsOn(field.comparesAs, [...values.flat(), ...operands]);
      const disagreements = [];
      for (const where of tests.flatMap((value) => [{ value }, { not: { value } }])) {
        const filter = parseCondition(field.entity, where);
        const right = idsOf(rows.filter((row) => evaluate(filter, row, field.entity)));
        const given = idsOf(await system.get(model, { where }));
        if (given !== right) disagreements.push(`${JSON.stringify(where)} gives [${given}], not [${right}]`);
      }
      expect(disagreements).toEqual([]);
    },
  );

  test.each(those(isSortable))(
    '%s: is sorted and grouped as in memory',
    async (_, { model, field, rows }) => {
      for (const sign of [1, -1])
        expect(idsOf(await system.get(model, { orderBy: [{ path: 'value', descending: sign < 0 }] }))).toBe(
          idsOf(rows.toSorted((a, b) => sign * compareForSort(field, a.value, b.value) || a.id - b.id)),
        );
      const sameAs = (value) => rows.filter((row) => field.isSame(row.value, value));
      const groups = await system.aggregate(model, { groupBy: ['value'] });
      expect(groups).toHaveLength(rows.filter((row) => sameAs(row.value)[0] === row).length);
      expect(groups.map(({ count }) => count)).toEqual(groups.map(({ group }) => sameAs(group.value).length));
    },
  );

  test.each(those(hasExtremes))(
    '%s: has the least and greatest value that it has in memory',
    async (_, { model, field, values }) => {
      const sorted = values.toSorted((a, b) => field.compare(a, b));
      expect(await system.aggregate(model, { min: ['value'], max: ['value'] })).toMatchObject([
        { min: { value: sorted[0] }, max: { value: sorted.at(-1) } },
      ]);
    },
  );

  test.each(those((field) => field.type.isNumeric))(
    '%s: adds up as in memory',
    async (_, { model, values }) => {
      const [{ sum, average }] = await system.aggregate(model, { sum: ['value'], average: ['value'] });
      const total = values.map(Number).reduce((a, b) => a + b);
      expect(Number(sum.value) / total).toBeCloseTo(1, 12);
      expect((average.value * values.length) / total).toBeCloseTo(1, 12);
    },
  );

  test.each(those())(
    '%s: keeps its stored form when a row is saved as it was read',
    async (_, { table, model, rows }) => {
      const dump = () => db.column(`select cast(value as text) from ${table} order by id`);
      const before = await dump();
      await system.update(
        model,
        rows.map((row) => ({ ...row, note: 'saved' })),
      );
      expect(await dump()).toEqual(before);
    },
  );

  test.each(those())(
    '%s: takes each of its values in a new row and in a change',
    async (_, { model, values }) => {
      const made = await system.create(
        model,
        values.map((value) => ({ value })),
      );
      expect(made.map(({ value }) => value)).toEqual(values);
      const changed = await system.update(
        model,
        made.map(({ id }, at) => ({ id, value: values.at(at - 1) })),
      );
      expect(changed.map(({ value }) => value)).toEqual(values.map((_value, at) => values.at(at - 1)));
    },
  );

  test.each(those().filter(([, { unheld }]) => unheld))(
    '%s: what the field cannot hold reads as null with one warning, fails no query, and is kept',
    async (_, { table, model, field, values, unheld }) => {
      await db.run(
        `insert into ${table} (value, note) values ${unheld!.map((sql) => `(${sql}, 'odd')`).join()}`,
      );
      const dump = () => db.column(`select cast(value as text) from ${table} order by id`);
      const before = await dump();
      const warnings = await warningsOf(async () => {
        const odd = await system.get(model, { where: { note: 'odd' } });
        expect(odd.map(({ value }) => value)).toEqual(unheld!.map(() => null));
        await system.update(
          model,
          odd.map((row) => ({ ...row, note: 'saved' })),
        );
        for (const value of conditionsOn(field.comparesAs, values.slice(0, 1).flat()))
          await system.get(model, { where: { value } });
        if (isSortable(field)) await system.get(model, { orderBy: [{ path: 'value' }] });
        if (isSortable(field))
          await system.aggregate(model, { groupBy: ['value'], sum: field.type.isNumeric ? ['value'] : [] });
      });
      expect(warnings).toEqual([expect.stringContaining('value')]);
      expect(await dump()).toEqual(before);
    },
  );
}

export const texts = (...values: string[]): ColumnForm['stored'] =>
  values.map((value) => [`'${value}'`, value]);

export const numbers = (...values: number[]): ColumnForm['stored'] =>
  values.map((value) => [String(value), value]);
