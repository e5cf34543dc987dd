import { attribute, belongsTo, CRUD, entity, hasMany, Model, Validators } from 'entity-admin/model';
import { expect, test } from 'vitest';
import { Registry } from '../../../src/model/Registry.js';
import { modelOf } from '../../support/upgrades.js';

function start(fieldsOf: (own: () => never) => Parameters<typeof modelOf>[1]) {
  const Part = modelOf('Part', { name: [], kitId: [belongsTo(() => Kit)] });
  const Kit = modelOf('Kit', {
    kind: [],
    data: [attribute({ type: 'json' })],
    ...fieldsOf(() => Part as never),
  });
  hasMany(() => Part, 'kitId')(Kit.prototype, 'parts');
  return new Registry([Part, Kit]);
}

const where = (test: unknown) => (part) => ({ partId: [belongsTo(part, { where: test as never })] });

test.each([
  [
    () => ({ note: [attribute({ when: { knid: 'A' } })] }),
    'KitModel.note has a wrong `when`: Kit has no field "knid".',
  ],
  [
    () => ({ note: [attribute({ when: (() => true) as never })] }),
    'KitModel.note has a wrong `when`: A condition on Kit must be an object',
  ],
  [() => ({ note: [attribute({ when: { note: 'A' } })] }), 'It reads the field itself.'],
  [
    () => ({ note: [Validators.Unique(), attribute({ when: { parts: { count: 0 } } })] }),
    'it cannot read a list.',
  ],
  [where({ name: 'A' }), 'KitModel.partId has a wrong `where`: It must be a function of the row.'],
  [where((kit) => ({ nmae: kit.kind })), 'Part has no field "nmae".'],
  [where((kit) => ({ name: kit.knid })), 'It reads "knid", which is not a field.'],
  [where((kit) => ({ name: kit.parts[0].name })), 'It cannot read the rows of "parts".'],
  [
    (part) => ({ partId: [belongsTo(part, { isTree: true })] }),
    'KitModel.partId has `isTree`, so it must refer to Kit.',
  ],
  [
    () => ({ code: [Validators.Unique({ within: ['knid'] })] }),
    'KitModel.code cannot be Unique within "knid".',
  ],
  [
    () => ({ code: [Validators.Unique({ within: ['data'] })] }),
    'KitModel.code cannot be Unique within "data".',
  ],
  [
    () => ({ code: [Validators.Unique({ within: 'kind' as never })] }),
    'Validators.Unique takes only { within',
  ],
])('a wrong condition stops the start: %#', (fieldsOf, message) => {
  expect(() => start(fieldsOf)).toThrow(message);
});

test('a model without a connection validates a field only where it applies', async () => {
  class Shipment extends Model {
    @attribute() mode?: string;
    @Validators.Required() @attribute({ type: 'integer', when: { mode: 'AIR' } }) flight?: number;
  }
  expect(await new Shipment().validate()).toBe(true);
  expect(await new Shipment({ mode: 'AIR' }).validate()).toBe(false);
  expect(await new Shipment({ mode: 'AIR', flight: 7 }).validate()).toBe(true);
  expect(await new Shipment({ flight: 'none' }).validate()).toBe(false);
});

test('only @CRUD goes on a getter', () => {
  expect(() => {
    @entity('Box')
    class Box extends Model {
      @attribute() @CRUD({ name: 'Size' }) get size() {
        return this.id;
      }
    }
    return Box;
  }).toThrow('Only @CRUD may go on a getter.');
});
