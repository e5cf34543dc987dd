import assert from 'node:assert/strict';
import { equal } from '../../query/filter.js';
import { authors, books, FULL_BOOK, refusalOf, topics, valuesOf, type Case } from './Library.js';

export const writeCases: Case[] = [
  {
    name: 'creates rows, and gives them back in order with their ids',
    async check({ source }) {
      const rows = await source.create(authors, [{ name: 'Woolf' }, { name: 'Eliot' }]);
      assert.deepEqual(
        rows.map(({ name }) => name),
        ['Woolf', 'Eliot'],
      );
      for (const { id, name } of rows)
        assert.deepEqual(valuesOf((await source.list(authors, { filter: equal('id', id) })).rows, 'name'), [
          name,
        ]);
    },
  },
  {
    name: 'keeps every digit of a decimal',
    async check(library) {
      await library.source.update(books, [{ id: library.id('E'), price: '90071992547409.9312' }]);
      assert.equal((await library.book('E')).price, '90071992547409.9312');
    },
  },
  {
    name: 'changes the given fields, clears those given as null and keeps the others',
    async check(library) {
      const [row] = await library.source.update(books, [
        { id: library.id('A'), pages: 7, subtitle: null, authorId: null },
      ]);
      const expected = { ...FULL_BOOK, pages: 7, subtitle: null, authorId: null, price: undefined };
      for (const found of [row, await library.book('A')]) {
        for (const [name, value] of Object.entries(expected).filter(([, kept]) => kept !== undefined))
          assert.deepEqual({ [name]: found?.[name] }, { [name]: value });
      }
    },
  },
  {
    name: 'changes and deletes rows by text keys with slashes and percent signs',
    async check({ source }) {
      await source.create(topics, [{ id: '500' }, { id: '5/0%' }]);
      await source.update(topics, [{ id: '50%', name: 'Half' }]);
      await source.delete(topics, ['5/0%']);
      assert.deepEqual(valuesOf((await source.list(topics, { filter: equal('name', 'Half') })).rows, 'id'), [
        '50%',
      ]);
      assert.deepEqual(valuesOf((await source.list(topics, {})).rows, 'id'), [
        '50%',
        '500',
        'part 1/2',
        'plain',
      ]);
    },
  },
  {
    name: 'gives many rows the same value',
    async check(library) {
      const { source } = library;
      const ids = [library.id('A'), library.id('E')];
      await (source.updateMany?.(books, ids, { pages: 9 }) ??
        source.update(
          books,
          ids.map((id) => ({ id, pages: 9 })),
        ));
      assert.equal(await library.titles({ filter: equal('pages', 9) }), 'AE');
      assert.equal((await library.book('A')).subtitle, FULL_BOOK.subtitle);
    },
  },
  {
    name: 'deletes exactly the given rows',
    async check(library) {
      await library.source.delete(books, [library.id('C'), library.id('E')]);
      await library.source.delete(books, []);
      assert.equal(await library.titles(), 'ABD');
    },
  },
  {
    name: 'refuses to change a row that is gone',
    async check(library) {
      await library.source.delete(books, [library.id('E')]);
      await refusalOf(library.source.update(books, [{ id: library.id('E'), pages: 1 }]), 'NOT_FOUND');
      assert.equal(await library.titles(), 'ABCD');
    },
  },
  {
    name: 'refuses to delete a row that others refer to',
    async check(library) {
      await refusalOf(library.source.delete(authors, [library.id('Zola')]), 'CONFLICT');
      assert.equal(await library.source.count(authors, {}), 3);
    },
  },
  {
    name: 'creates none of a batch in which one row is refused',
    async check({ source }) {
      await refusalOf(
        source.create(authors, [{ name: 'Woolf' }, { name: 'Zola' }, { name: 'Eliot' }]),
        'VALIDATION',
      );
      assert.equal(await source.count(authors, {}), 3);
    },
  },
  {
    name: 'names the row and the field that a refusal is about',
    needs: 'fieldProblems',
    async check(library) {
      const { source } = library;
      const clash = await refusalOf(
        source.create(authors, [{ name: 'Woolf' }, { name: 'Zola' }]),
        'VALIDATION',
      );
      assert.deepEqual([clash.index, Object.keys(clash.fields)], [1, ['name']]);
      for (const values of [{ title: null }, { authorId: 2_000_000_000 }]) {
        const refusal = await refusalOf(
          source.update(books, [{ id: library.id('A'), ...values }]),
          'VALIDATION',
        );
        assert.deepEqual(Object.keys(refusal.fields), Object.keys(values));
      }
    },
  },
  {
    name: 'changes and deletes none of a batch in which one row is refused',
    needs: 'transactions',
    async check(library) {
      const { source } = library;
      await refusalOf(
        source.update(books, [
          { id: library.id('A'), title: 'Z' },
          { id: library.id('B'), title: null },
        ]),
      );
      await refusalOf(source.delete(authors, [library.id('Homer'), library.id('Zola')]));
      assert.equal(await library.titles(), 'ABCDE');
      assert.equal(await source.count(authors, {}), 3);
    },
  },
];
