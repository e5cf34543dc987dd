import { attribute, belongsTo, entity, hasMany, Model, Validators } from 'entity-admin/model';
import { autorun } from 'mobx';
import { describe, expect, onTestFinished, test } from 'vitest';
import { describe as infoOf } from '../../../src/model/EntityInfo.js';
import { sourcesOf } from '../../../src/model/formula/sourcesOf.js';
import { hydrate } from '../../../src/model/hydrate.js';
import { Registry } from '../../../src/model/Registry.js';
import { modelOf } from '../../support/upgrades.js';

@entity('Product')
class Product extends Model {
  @attribute({ type: 'decimal' }) price?: string;
}

@entity('Line')
class Line extends Model {
  @belongsTo(() => Order) orderId?: string;
  @belongsTo(() => Product) productId?: string;
  declare product?: Product;
  @attribute({ type: 'integer' }) quantity?: number = 1;
  @attribute({ formula: { multiply: ['quantity', 'product.price'] } }) total?: string;
}

@entity('Order')
class Order extends Model {
  @attribute({ type: 'decimal' }) shipping?: string;
  @hasMany(() => Line, 'orderId') lines: Line[] = [];
  @attribute({ formula: { sum: 'lines.total' } }) subtotal?: string;
  @attribute({ formula: { add: ['subtotal', 'shipping'] } }) total?: string;
}

const stored = (row: object) => hydrate(infoOf(Order), { id: 'o', ...row }) as Order;
const storedLine = {
  id: 'l',
  quantity: 2,
  total: '3.00',
  productId: 'p',
  product: { id: 'p', price: '1.50' },
};

function valueOf(formula: unknown, type?: string) {
  const Sum = modelOf('Sum', {
    empty: [attribute({ type: 'decimal' })],
    value: [attribute({ formula, type } as never)],
  });
  return new Sum().value;
}

test.each([
  [{ add: [0.1, 0.2] }, '0.3'],
  [{ subtract: [10, 3, 2] }, 5],
  [{ multiply: [1.5, -0.25] }, '-0.375'],
  [{ divide: [2, 3] }, '0.66666666666666666667'],
  [{ divide: [100, 4, 5] }, '5'],
  [{ divide: [0, 7] }, '0'],
  [{ divide: [1, 0] }, undefined],
  [{ round: [2.345, 2] }, '2.35'],
  [{ round: [-2.345, 2] }, '-2.35'],
  [{ round: [-0.004, 2] }, '0.00'],
  [{ round: [1250, -2] }, 1300],
  [{ add: [1, 'empty'] }, undefined],
  [{ coalesce: ['empty', 4.5] }, '4.5'],
  [{ concat: [{ text: 'No. ' }, 'empty', 7] }, 'No. 7'],
  [{ multiply: [65_536, 65_536] }, undefined],
])('%j is %j', (formula, expected) => expect(valueOf(formula)).toBe(expected));

test('the declared type decides how a number is held', () => {
  const types = ['decimal', 'float', 'integer', 'bigint'];
  expect(types.map((type) => valueOf({ divide: [5, 2] }, type))).toEqual(['2.5', 2.5, 3, '3']);
});

describe('on a model', () => {
  test('it follows edits of the row, its children and their targets, and is no edit itself', () => {
    const order = stored({ shipping: '5', subtotal: '3.00', total: '8.00', lines: [storedLine] });
    const seen = [];
    onTestFinished(autorun(() => seen.push(order.total)));
    order.lines[0].quantity = 3;
    expect(order.isDirty).toBe(false);
    order.lines[0].product = new Product({ price: '2' });
    order.lines = [...order.lines, new Line({ product: { price: '0.25' } })];
    order.shipping = undefined;
    expect(seen).toEqual(['8.00', '9.50', '11', '11.25', undefined]);
  });

  test('the stored value stands while no input is edited, as only some children may be loaded', () => {
    expect(stored({ subtotal: '700', lines: [storedLine] }).subtotal).toBe('700');
  });

  test('a stored formula serves as an input where its own inputs are not loaded', () => {
    const order = stored({ shipping: '5', subtotal: '700', total: '705' });
    order.shipping = '6';
    expect(order.total).toBe('706');
  });

  test('it is empty, and not a wrong number, while an input is not loaded', () => {
    expect(stored({ shipping: '5' }).total).toBeUndefined();
    expect(
      new Order({ lines: [{ product: { price: '2' } }, { productId: crypto.randomUUID() }] }).subtotal,
    ).toBeUndefined();
  });
});

test('the screens know which entities to watch for it', () => {
  expect(sourcesOf(infoOf(Order)).map(({ name }) => name)).toEqual(['Line', 'Product']);
});

describe('a mistake stops the start', () => {
  function start(...decorators) {
    const Node = modelOf('Node', {
      name: [],
      data: [attribute({ type: 'json' })],
      size: [attribute({ type: 'integer' })],
      parentId: [belongsTo(() => Node)],
      value: decorators,
    });
    hasMany(() => Node, 'parentId')(Node.prototype, 'children');
    return () => new Registry([Node]);
  }

  test.each([
    ['sise', 'Node has no field "sise"'],
    ['children.size', 'Node.children is a list, which needs sum, min, max or count'],
    ['parent', 'Node.parent needs a field after it'],
    ['size.digits', 'Node.size is not a relation'],
    ['data', 'no formula can read Node.data'],
    [{ sum: 'parent.size' }, 'sum needs a path through a list'],
    [{ sum: 'children.name' }, 'sum does not apply to "children.name"'],
    [{ count: 'children', where: { sise: 1 } }, 'Node has no field "sise"'],
    [{ add: ['size', 'name'] }, 'add cannot take "name", of type string'],
    [{ add: [] }, 'add takes a list of operands'],
    [{ add: [1], where: {} }, '`where` goes beside sum, min, max or count'],
    [{ round: ['size'] }, 'round takes a number and up to 100 places'],
    [{ times: [1, 2] }, 'is not a path, a number, or an object with one of text, round, add'],
    [{ sum: 'children.value' }, 'leads back to itself: Node.value, Node.value'],
    [{ count: 'children', where: { value: 0 } }, 'leads back to itself'],
  ])('%j', (formula, message) => {
    expect(start(attribute({ formula: formula as never }))).toThrow(message);
    expect(start(attribute({ formula: formula as never }))).toThrow(/^NodeModel\.value has a/);
  });

  test('a type that the formula does not give', () => {
    expect(start(attribute({ type: 'date', formula: 'size' }))).toThrow(
      'has the type date, but its formula gives integer',
    );
  });

  test('a validator, which nothing would run', () => {
    expect(start(attribute({ formula: 'size' }), Validators.Min(0))).toThrow(
      'can have no column, index, relation or validator',
    );
  });
});
