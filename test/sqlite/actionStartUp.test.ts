import {
  attribute,
  belongsTo,
  entity,
  hasMany,
  Model,
  UserModel,
  Validators,
  type ModelClass,
} from 'entity-admin/model';
import { createServer, hooks } from 'entity-admin/server';
import { expect, onTestFinished, test } from 'vitest';
import { warningsOf } from '../support/existingDatabase.js';

interface Setup {
  actions?: unknown;
  acls?: object[];
  handlers?: string[];
  others?: ModelClass[];
}

async function start({ actions, acls = [], handlers = [], others = [] }: Setup) {
  @entity('Order')
  class Order extends Model {
    static actions = actions;
    static acls = acls;
    @attribute() status?: string;
  }
  const server = await createServer({
    models: [Order, ...others],
    database: ':memory:',
    hooks: handlers.map((name) => hooks(Order, { actions: { [name]: () => undefined } })),
  });
  onTestFinished(server.close);
  return server;
}

@entity('ShipOrder')
class ShipOrder extends Model {}
@entity('Carrier')
class Carrier extends Model {}
class Plain extends Model {
  @attribute() code?: string;
}
class WithList extends Model {
  @hasMany(() => Carrier, 'listId') carriers: Carrier[] = [];
}
class WithUnique extends Model {
  @Validators.Unique() @attribute() code?: string;
}
class WithStranger extends Model {
  @belongsTo(() => Carrier) carrierId?: string;
}
class WithBareEnum extends Model {
  @attribute({ type: 'enum' }) mode?: string;
}

const grant = (actions: unknown) => [{ group: 'Warehouse', read: true, actions }];
const ship = (options: object = {}): Setup => ({
  actions: { ship: { label: 'Ship', ...options } },
  acls: grant({ ship: true }),
  handlers: ['ship'],
});
const named = (name: string): Setup => ({ actions: { [name]: { label: 'Do' } }, handlers: [name] });

test.each<[string, Setup]>([
  [
    'Order.acls[0].actions names the unknown action "shp". Its actions are ship.',
    { ...ship(), acls: grant({ shp: true }) },
  ],
  ['names the unknown action "ship". It has no `static actions`.', { acls: grant({ ship: true }) }],
  ['Order.acls[0].actions must be an object', { ...ship(), acls: grant(['ship']) }],
  ['Order.acls[0].actions.ship must be a boolean', { ...ship(), acls: grant({ ship: { status: 'OPEN' } }) }],
  [
    'Order.acls[0].actions.ship is wrong: Order has no field "state"',
    { ...ship(), acls: grant({ ship: () => ({ state: 1 }) }) },
  ],
  ['hooks(Order) names the unknown action "shp"', { ...ship(), handlers: ['ship', 'shp'] }],
  ['Order.actions.ship has no handler', { ...ship(), handlers: [] }],
  ['Order.actions.ship has more than one handler', { ...ship(), handlers: ['ship', 'ship'] }],
  ['Order.actions.ship.when is wrong: Order has no field "state"', ship({ when: { state: 'OPEN' } })],
  ['Order.actions.ship.when must be a condition', ship({ when: () => true })],
  ['Order.actions.ship has the unknown key "wen"', ship({ wen: {} })],
  ['Order.actions.ship needs a `label`', ship({ label: undefined })],
  ['Order.actions.delete needs another name', named('delete')],
  ['Order.actions.mark-paid needs a name that is a letter', named('mark-paid')],
  [
    'and ShipOrder both give the schema the name "createShipOrder"',
    { ...named('createShip'), others: [ShipOrder] },
  ],
  [
    'and ShipOrder both give the schema the name "ShipOrderInput"',
    { ...ship({ input: Plain }), others: [ShipOrder] },
  ],
  ['Order.actions.ship.input must be a class that extends Model', ship({ input: undefined })],
  ['Order.actions.ship.input must be a model without @entity', ship({ input: Carrier })],
  ['WithList.carriers is a list of rows', ship({ input: WithList })],
  ['WithUnique.code is Unique', ship({ input: WithUnique })],
  ['WithStranger.carrierId refers to Carrier, which is not in `models`', ship({ input: WithStranger })],
  ['WithBareEnum.mode is an enum and needs `options`', ship({ input: WithBareEnum })],
])('the start is refused with: %s', async (message, setup) => {
  await expect(start(setup)).rejects.toThrow(message);
});

test("an action's rule that trusts an attribute which users may change gets a warning", async () => {
  @entity('Driver')
  class Driver extends UserModel {
    static acls = [{ group: 'Warehouse', read: true, update: (user: Driver) => ({ id: user.id }) }];
    @attribute() duty?: string;
  }
  const acls = grant({ ship: (user: Driver) => ({ status: user.duty }) });
  expect(await warningsOf(() => start({ ...ship(), acls, others: [Driver] }))).toEqual([
    expect.stringContaining("Order.acls[0].actions.ship trusts the user's duty"),
  ]);
});

class OwnAcl {
  isVisitorAcl = true;
  read = true;
  actions = { print: 'always' };
}

test.each<[unknown, number]>([
  [['open', 'close'], 0],
  [() => [], 0],
  [{ delete: 'Remove' }, 0],
  [{ archive: { label: 'Archive', when: 'old', run() {} } }, 1],
])('a model whose `static actions` is %j, for a purpose of its own, starts', async (actions, count) => {
  const warnings = await warningsOf(async () => {
    const { execute } = await start({ actions, acls: [new OwnAcl()] });
    expect(await execute('{ orders { _can { actions } } }')).toEqual({ orders: [] });
  });
  expect(warnings).toHaveLength(count);
});
