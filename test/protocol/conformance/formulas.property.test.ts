import { attribute, belongsTo, entity, hasMany, manyToMany, Model } from 'entity-admin/model';
import { expect, onTestFinished, test } from 'vitest';
import { compareDigits } from '../../../src/model/fieldTypes/digits.js';
import { compareText } from '../../../src/query/text.js';
import { Draw } from '../../security/random/Draw.js';
import { startServer } from '../../support/startServer.js';

const VALUES = {
  count: [0, 1, -1, 3, 7, 1000, 2_147_483_647, -2_147_483_648],
  price: ['0', '0.10', '0.2', '-2.505', '19.99', '0.000001', '123456789012.125', '-0.5', '2.5'],
  ratio: [0, 0.1, -0.3, 2.5, 1e-7, 123_456.789, 1 / 3, 1e21],
  serial: ['0', '-5', '9007199254740993', '9223372036854775807'],
  name: ['', 'a', 'B', "it's ?", 'Zoë', '%_\\', '😀', '\uffee', '10'],
  day: ['2024-02-29', '1999-12-31', '2026-01-01'],
};
const NUMBERS = ['count', 'price', 'ratio', 'serial'];
const CONDITIONS = [
  undefined,
  { count: { greaterThan: 0 } },
  { not: { name: 'a' } },
  { price: { isNull: true } },
];
/** For each entity, the paths to one row and to lists. */
const WAYS = {
  Box: { one: [''], lists: ['parts', 'tags', 'parts.box.tags'] },
  Part: { one: ['', '', 'box.'], lists: ['box.parts', 'box.tags'] },
};

function declareModels() {
  class Thing extends Model<number> {
    @attribute({ type: 'integer' }) count?: number;
    @attribute({ type: 'decimal' }) price?: string;
    @attribute({ type: 'float' }) ratio?: number;
    @attribute({ type: 'bigint' }) serial?: string;
    @attribute() name?: string;
    @attribute({ type: 'date' }) day?: string;
  }
  @entity('Tag', 'Tag', { key: 'integer' })
  class Tag extends Thing {}
  @entity('Box', 'Box', { key: 'integer' })
  class Box extends Thing {
    @hasMany(() => Part, 'boxId') parts: Part[] = [];
    @manyToMany(() => Tag, { through: () => BoxTag }) tags: Tag[] = [];
  }
  @entity('Part', 'Part', { key: 'integer' })
  class Part extends Thing {
    @belongsTo(() => Box) boxId?: number;
    declare box?: Box;
  }
  @entity('BoxTag', 'Box tag', { key: 'integer' })
  class BoxTag extends Model<number> {
    @belongsTo(() => Box) boxId?: number;
    @belongsTo(() => Tag) tagId?: number;
  }
  return { Tag, Box, Part, BoxTag };
}

class FormulaDraw extends Draw {
  /** The formulas so far that give numbers, which later ones may read. */
  readonly earlier = { Box: [] as string[], Part: [] as string[] };

  values(id: number) {
    const entries = Object.entries(VALUES).filter(() => this.chance(85));
    return { id, ...Object.fromEntries(entries.map(([name, all]) => [name, this.pick<unknown>(all)])) };
  }

  number(kind: string, depth: number) {
    const operands = () => Array.from({ length: this.between(2, 3) }, () => this.number(kind, depth - 1));
    const choice = this.between(depth > 0 ? 0 : 6, 10);
    if (choice < 5) return { [['add', 'subtract', 'multiply', 'divide', 'coalesce'][choice]]: operands() };
    if (choice === 5) return { round: [this.number(kind, depth - 1), this.between(-2, 4)] };
    if (choice === 6) return this.pick([0, 2, -3, 0.5, 1.19, 1e-7]);
    if (choice === 7) return this.overList(kind, this.pick(['sum', 'count']), NUMBERS);
    return this.pick(WAYS[kind].one) + this.pick(NUMBERS);
  }

  overList(kind: string, over: string, fields: string[]) {
    const list = this.pick<string>(WAYS[kind].lists);
    const own = fields === NUMBERS && list.endsWith('parts') ? this.earlier.Part : [];
    return {
      [over]: over === 'count' ? list : `${list}.${this.pick([...fields, ...own])}`,
      where: this.pick(CONDITIONS),
    };
  }

  field(kind: string) {
    const one = (name: string) => this.pick(WAYS[kind].one) + name;
    const extreme = (fields: string[]) => this.overList(kind, this.pick(['min', 'max']), fields);
    const choice = this.between(0, 11);
    if (choice === 0)
      return {
        type: 'string',
        formula: { concat: [one('name'), { text: "'?$1" }, this.number(kind, 1), one('day')] },
      };
    if (choice === 1) return { type: 'string', formula: { coalesce: [extreme(['name']), one('name')] } };
    if (choice === 2) return { type: 'date', formula: { coalesce: [extreme(['day']), one('day')] } };
    // Of equal numbers such as 2.5 and 2.50, either may be the least, so its places are settled.
    if (choice === 3) return { type: 'decimal', formula: { round: [extreme(NUMBERS), 6] } };
    const type = this.pick(['decimal', 'decimal', 'decimal', 'integer', 'bigint', 'float']);
    const formula = this.number(kind, 2);
    const isChained = this.earlier[kind].length > 0 && this.chance(20);
    return { type, formula: isChained ? { add: [formula, this.pick(this.earlier[kind])] } : formula };
  }
}

function orderOf(type: string) {
  const compare = { string: compareText, date: compareText, decimal: compareDigits, bigint: compareDigits }[
    type
  ];
  return (a, b) => (a === b ? 0 : a === null ? -1 : b === null ? 1 : (compare?.(a, b) ?? a - b));
}

test.each(['first', 'second', 'third'])(
  'random formulas give the same values, matches and order in memory and in SQL (%s seed)',
  async (seed) => {
    const draw = new FormulaDraw(`formulas ${seed}`);
    const models = declareModels();
    const { Tag, Box, Part, BoxTag } = models;
    const fields = Array.from({ length: 40 }, (_, at) => {
      const kind = draw.pick(['Box', 'Part']);
      const [name, options] = [`formula${at}`, draw.field(kind)];
      attribute(options as never)(models[kind].prototype, name);
      if (options.type !== 'string' && options.type !== 'date' && at < 12) draw.earlier[kind].push(name);
      return { kind, name, ...options };
    });
    const app = await startServer({ models: Object.values(models) });
    onTestFinished(app.close);

    const range = (length: number) => Array.from({ length }, (_, at) => draw.values(at + 1));
    const [tags, boxes] = [range(4), range(6)];
    const parts = range(12).map((part) => ({
      ...part,
      boxId: draw.chance(85) ? draw.between(1, 5) : undefined,
    }));
    // A link may be stored twice, and still counts once.
    const links = range(12).map(({ id }) => ({ id, boxId: draw.between(2, 6), tagId: draw.between(1, 4) }));
    for (const [model, rows] of [
      [Tag, tags],
      [Box, boxes],
      [Part, parts],
      [BoxTag, links],
    ] as const)
      await app.system.create(model as never, rows);

    const stored = { Box: await app.system.get(Box), Part: await app.system.get(Part) };
    // Another program's column may drop a decimal's last zeros, so the models start from what was stored.
    const inputsOf = (row) =>
      Object.fromEntries(Object.entries(row).filter(([name]) => !name.startsWith('formula')));
    const storedTags = await app.system.get(Tag);
    const inMemory = {
      Box: stored.Box.map((box) => new Box(inputsOf(box))),
      Part: stored.Part.map((part) => new Part(inputsOf(part))),
    };
    for (const box of inMemory.Box) {
      box.parts = inMemory.Part.filter(({ boxId }) => boxId === box.id);
      for (const part of box.parts) part.box = box;
      const isLinked = (tag) => links.some(({ boxId, tagId }) => boxId === box.id && tagId === tag.id);
      box.tags = storedTags.filter(isLinked).map((tag) => new Tag(tag));
    }
    const idsOf = async (kind, query) => (await app.system.get(models[kind], query)).map(({ id }) => id);
    let filled = 0;

    for (const field of fields) {
      const { kind, name, type } = field;
      const rows = inMemory[kind].map((model) => ({ id: model.id, value: model[name] ?? null }));
      const present = rows.filter(({ value }) => value !== null);
      filled += present.length / rows.length;
      const compare = orderOf(type);
      const pivot = draw.pick(present.length > 0 ? present : rows).value;
      const where = { [name]: { greaterThanOrEqual: pivot } };
      const matching = present.filter(({ value }) => compare(value, pivot) >= 0).map(({ id }) => id);
      // Text sorts without regard to case, as stored text does.
      const isSorted = type !== 'string';
      expect({
        field,
        rows: stored[kind].map((row) => ({ id: row.id, value: row[name] })),
        matching: await idsOf(kind, { where }),
        // Reached from many rows, a total is made once for all of them, by other SQL.
        reached: kind === 'Box' && (await idsOf('Part', { where: { box: where } })),
        sorted: isSorted && (await idsOf(kind, { orderBy: [{ path: name }] })),
      }).toEqual({
        field,
        rows,
        matching,
        reached: kind === 'Box' && parts.filter(({ boxId }) => matching.includes(boxId)).map(({ id }) => id),
        sorted: isSorted && rows.toSorted((a, b) => compare(a.value, b.value)).map(({ id }) => id),
      });
    }
    // Values that are all empty would agree too.
    expect(filled / fields.length).toBeGreaterThan(0.5);
  },
);
