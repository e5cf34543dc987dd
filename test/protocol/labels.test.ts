import { attribute, belongsTo, entity, hasMany, Model, UserModel } from 'entity-admin/model';
import { describe as group, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { labelOf } from '../../src/model/labelOf.js';
import { startCast } from '../security/cast/startCast.js';

const acls = [{ group: 'Staff', read: true, create: true, update: true }];

@entity('Country')
class Country extends Model {
  static acls = acls;
  @attribute() code?: string;
  @attribute({ type: 'text' }) essay?: string;
}

@entity('Town')
class Town extends Model {
  static acls = acls;
  @attribute() name?: string;
  @attribute({ type: 'text' }) essay?: string;
  @belongsTo(() => Country) countryId?: string;
  declare country?: Country;

  override getDisplayName() {
    return `${this.name} (${this.country?.code})`;
  }
}

abstract class Party extends Model {
  static acls = [{ ...acls[0], hiddenFields: ['secret'] }];
  @attribute() surname?: string;
  @attribute() kind?: string;
  @attribute() firmName?: string;
  @attribute() secret?: string = 'a default';
  @attribute({ type: 'text' }) essay?: string;
  @belongsTo(() => Town) townId?: string;
  declare town?: Town;

  get formal() {
    const { kind, firmName, surname } = this;
    return (kind === 'FIRM' ? firmName : surname) ?? '';
  }
}

const outside = (party: Party) => (party.kind === 'FIRM' ? `${party.essay} in ${party.town?.name}` : '?');
const nameOfTown = (town: Town | undefined) => (town?.name === 'Bern' ? `${town.countryId?.length}` : '?');

/** Each class, the label of one firm in it, and whether that takes a long text. */
const KINDS: [string, typeof Party, string, boolean?][] = [
  [
    'a branch',
    class extends Party {
      override getDisplayName() {
        // In this case the name is a firm's, so show this.
        return (this.kind === 'FIRM' ? this.firmName : this.surname) ?? '';
      }
    },
    'Acme',
  ],
  [
    'a getter',
    class extends Party {
      override getDisplayName() {
        return this.formal.toUpperCase();
      }
    },
    'ACME',
  ],
  [
    'the default name',
    class extends Party {
      override getDisplayName() {
        return this.kind === 'FIRM' ? `${super.getDisplayName()} & Co` : '?';
      }
    },
    'Miller & Co',
  ],
  [
    'a reference of a reference',
    class extends Party {
      override getDisplayName() {
        return this.kind === 'FIRM' ? `${this.town?.country?.code}` : '?';
      }
    },
    'CH',
  ],
  [
    "a reference's label",
    class extends Party {
      override getDisplayName() {
        const { town } = this;
        return this.kind === 'FIRM' && town ? town.getDisplayName() : '?';
      }
    },
    'Bern (CH)',
  ],
  [
    'a function that is given a reference',
    class extends Party {
      override getDisplayName() {
        return nameOfTown(this.town);
      }
    },
    '36',
  ],
  [
    'a hidden field',
    class extends Party {
      override getDisplayName() {
        return this.secret ?? 'unknown';
      }
    },
    'unknown',
  ],
  [
    'a function that is given the model',
    class extends Party {
      override getDisplayName() {
        return outside(this);
      }
    },
    'Anvils in Bern',
    true,
  ],
  [
    'private members',
    class extends Party {
      readonly #suffix = 'Ltd';
      override getDisplayName() {
        return `${this.formal} ${this.#suffix}`;
      }
    },
    'Acme Ltd',
    true,
  ],
  [
    'an arrow function',
    class extends Party {
      override getDisplayName = () => `${this.formal}!`;
    },
    'Acme!',
    true,
  ],
];

const cases = KINDS.map(([name, party, label, isHeavy = false], at) => {
  const Target = party as unknown as new () => Party;
  entity(`Party${at}`)(Target);
  @entity(`Deal${at}`)
  class Deal extends Model {
    static acls = acls;
    @belongsTo(() => Target) partyId?: string;
  }
  return { name, Target, Deal, label, isHeavy };
});

@entity('Folder')
class Folder extends Model {
  static acls = acls;
  @attribute() name?: string;
  @belongsTo(() => Folder) parentId?: string;
  declare parent?: Folder;

  override getDisplayName(): string {
    return this.parent ? `${this.parent.getDisplayName()}/${this.name}` : `${this.name}`;
  }
}

@entity('Clerk')
class Clerk extends UserModel {
  static acls = acls;
  @attribute() rank?: string;
  @hasMany(() => Desk, 'clerkId') desks: Desk[] = [];

  override getDisplayName() {
    return this.rank === 'chief' ? `Chief of ${[...this.desks].map(({ room }) => room).join()}` : this.email;
  }
}

@entity('Desk')
class Desk extends Model {
  static acls = acls;
  @attribute() room?: string;
  @belongsTo(() => Clerk) clerkId?: string;
}

const app = await startCast({
  models: [Country, Town, Folder, Clerk, Desk, ...cases.flatMap(({ Target, Deal }) => [Target, Deal])],
});
const clerk = await app.hire(Clerk, ['Staff'], { rank: 'chief', desks: [{ room: 'A1' }] });
const town = await app.add(Town, { name: 'Bern', country: { code: 'CH' } });

const exported = async (name: string) => (await clerk.fetch(`/api/entity/${name}/export`)).text();

group.each(cases)('a label made with $name', ({ Target, Deal, label, isHeavy }) => {
  test('is exported, and finds its row in an import', async () => {
    const firm = { kind: 'FIRM', firmName: 'Acme', surname: 'Miller', secret: 'shh', essay: 'Anvils' };
    const { id } = await app.add(Target, { ...firm, townId: town.id });
    expect((await clerk.import(Deal, [{ party: label }])).result).toMatchObject({ created: 1 });
    expect(await exported(describe(Deal).name)).toContain(`,${id},${label},`);
  });

  test('loads long texts only if its source does not show what it reads', () => {
    expect(JSON.stringify(labelOf(describe(Target)).selection).includes('essay')).toBe(isHeavy);
  });
});

test("a label that is made of its parent's label goes eight levels up", async () => {
  let parentId: string | undefined;
  for (const name of 'abcdefghij') parentId = (await app.add(Folder, { name, parentId })).id;
  expect(await exported('Folder')).toContain(',a/b/c/d/e/f/g/h/i,');
});

test('an import finds new rows of its own file by labels that are made of their parents', async () => {
  await app.add(Folder, { name: 'home' });
  const [x, y] = [crypto.randomUUID(), crypto.randomUUID()];
  const { result } = await clerk.import(Folder, [
    { name: 'june', parent: 'home/kim/photos' },
    { name: 'photos', parent: 'home/kim' },
    { name: 'kim', parent: 'home' },
    { name: 'z', parentId: y, parent: 'x/y' },
    { id: y, name: 'y', parentId: x, parent: 'x' },
    { id: x, name: 'x' },
  ]);
  expect(result).toMatchObject({ created: 6, bad: 0 });
  expect(await app.system.get(Folder, { where: { name: 'june' }, include: ['parent'] })).toMatchObject([
    { parent: { name: 'photos' } },
  ]);
});

test('history names an author by a list of related rows', async () => {
  await clerk.update(Town, { id: town.id, essay: 'Bears' });
  const { _history } = await clerk.data(`{ _history(entity: "Town", id: "${town.id}") { user { label } } }`);
  expect(_history[0].user.label).toBe('Chief of A1');
});

test('a typed name fills the fields of one branch', () => {
  const { fields, parts } = labelOf(describe(cases[0]!.Target));
  expect(fields.map(({ name }) => name)).toEqual(['kind', 'surname', 'firmName']);
  expect(parts.map(({ name }) => name)).toEqual(['surname']);
});
