import {
  attribute,
  belongsTo,
  CRUD,
  entity,
  hasMany,
  manyToMany,
  Model,
  UserModel,
  Validators,
  type EntityOptions,
} from 'entity-admin/model';
import { describe, expect, test } from 'vitest';
import { describe as describeEntity } from '../../../src/model/EntityInfo.js';
import type { FieldDecorator } from '../../../src/model/fieldDecorator.js';
import { Registry } from '../../../src/model/Registry.js';
import { checkAcls } from '../../../src/security/checkAcls.js';
import { Author, Book, BooksTopics, models, Topic } from '../../fixtures/library.js';

const start = (...more: unknown[]) => checkAcls(new Registry([...models, ...more] as never));

function shelfWith(fields: Record<string, FieldDecorator[]>, acls: unknown = [], options?: EntityOptions) {
  class Shelf extends Model {
    static acls = acls;
  }
  for (const [name, decorators] of Object.entries(fields))
    for (const decorate of decorators) decorate(Shelf.prototype, name);
  entity('Shelf', 'Shelf', options)(Shelf);
  return Shelf;
}

@entity('Stray')
class Stray extends Model {}

test.each([
  [{ strayId: [belongsTo(() => Stray)] }, 'Shelf.strayId refers to Stray, which is not in `models`.'],
  [{ bookId: [belongsTo(Book as never)] }, 'Shelf.book needs a function that returns an @entity class'],
  [
    { bookId: [belongsTo(() => undefined as never)] },
    'Shelf.book needs a function that returns an @entity class',
  ],
  [{ book: [belongsTo(() => Book)] }, 'Shelf.book needs a name that ends in "Id", or the option `as`.'],
  [{ book: [attribute()], bookId: [belongsTo(() => Book)] }, 'Shelf.book clashes with'],
  [
    { owner: [belongsTo(() => Book, { as: 'holder' })] },
    'Shelf.owner is filled in by the server. Give the relation another name, such as ownerId.',
  ],
  [
    { book: [attribute({ isReference: true } as never)] },
    'Shelf.book has the unknown option "isReference" in @attribute. Write @belongsTo(() => Target) on a foreign key',
  ],
  [
    { photoId: [attribute({ file: 'photo' } as never)] },
    `Shelf.photoId has the unknown option "file" in @attribute. Write @attribute({ type: 'file' }).`,
  ],
  [
    { bookId: [attribute(), CRUD({ name: 'Book', referenceTypeFunc: () => Book } as never)] },
    '`entity-admin generate` writes the models of a C#Bot application.',
  ],
  [
    { code: [attribute(), CRUD({ name: 'Code', readOnly: true } as never)] },
    'Shelf.code has the unknown option "readOnly" in @CRUD. Its options are name, displayType,',
  ],
  [
    { bookId: [belongsTo(() => Book, { ondelete: 'cascade' } as never)] },
    'Shelf.bookId has the unknown option "ondelete" in @belongsTo. Its options are as, onDelete, column, where, isTree.',
  ],
  [
    { bookId: [belongsTo(() => Book, { onDelete: 'CASCADE' as never })] },
    'Shelf.bookId has the unknown onDelete "CASCADE". Write restrict, cascade or setNull.',
  ],
  [
    { topics: [manyToMany(() => Topic, { through: () => BooksTopics, to: 'topicId' } as never)] },
    'Shelf.topics has the unknown option "to" in @manyToMany. Its options are through, from.',
  ],
  [{ save: [attribute()] }, 'Shelf.save has a reserved name.'],
  [{ _can: [attribute()] }, 'Shelf._can has a reserved name.'],
  [{ größe: [attribute()] }, 'Shelf.größe needs a name that is a letter followed by'],
  [{ code: [CRUD({ name: 'Code' })] }, 'Shelf.code needs @attribute() or a relation decorator.'],
  [{ code: [attribute({ type: 'number' as never })] }, 'Shelf.code has the unknown type "number".'],
  [{ kind: [attribute({ type: 'enum' })] }, 'Shelf.kind is an enum and needs `options`.'],
  [{ kind: [attribute({ options: { '': 'None' } })] }, 'Shelf.kind has an option whose key is empty'],
  [
    { data: [Validators.Unique(), attribute({ type: 'json' })] },
    'Shelf.data has a type that cannot be Unique.',
  ],
  [
    { bookId: [Validators.Required(), belongsTo(() => Book, { onDelete: 'setNull' })] },
    'Shelf.bookId is required, so onDelete cannot be "setNull".',
  ],
  [
    { books: [hasMany(() => Book, 'authorId')] },
    'Shelf.books needs Book.authorId to be a @belongsTo(() => Shelf).',
  ],
  [
    { topics: [manyToMany(() => Topic, { through: () => BooksTopics })] },
    'Shelf.topics needs BooksTopics to have a @belongsTo to Shelf and one to Topic.',
  ],
  [
    { books: [Validators.Required(), hasMany(() => Book, 'shelfId')] },
    'Shelf.books is a list of rows, which validators do not apply to.',
  ],
  [
    { size: [attribute({ type: 'integer' }), CRUD({ name: 'Size', searchFunction: 'contains' })] },
    'Shelf.size cannot be searched with "contains".',
  ],
  [
    { code: [attribute(), CRUD({ name: 'Code', searchFunction: 'equals' as never })] },
    'Shelf.code cannot be searched with "equals".',
  ],
] as [Record<string, FieldDecorator[]>, string][])('a mistake in a field is named: %$', (fields, message) => {
  expect(() => start(shelfWith(fields))).toThrow(message);
});

test.each([
  [
    { group: 'A', read: () => ({ colour: 'red' }) },
    'Shelf.acls[0].read is wrong: Shelf has no field "colour".',
  ],
  [
    { group: 'A', update: (user: Author) => ({ book: { writerId: user.id } }) },
    'Shelf.acls[0].update is wrong: Book has no field "writerId".',
  ],
  [
    { group: 'A', read: () => ({ size: { above: 1 } }) },
    '"above" is not an operator, in the test of Shelf.size.',
  ],
  [{ group: 'A', read: () => ({ size: 'big' }) }, '"big" is not a value of Shelf.size.'],
  [
    { group: 'A', read: async () => true },
    'Shelf.acls[0].read is wrong: A condition on Shelf cannot be a promise.',
  ],
  [{ group: 'A', read: { size: 1 } }, 'Shelf.acls[0].read must be a boolean, or a function'],
  [{ read: true }, 'Shelf.acls[0] needs a `group` or `isVisitorAcl`.'],
  [
    { group: 'A', hiddenField: ['size'] },
    'Shelf.acls[0] has the unknown key "hiddenField". Its keys are group,',
  ],
  [{ group: 'A', hiddenFields: ['colour'] }, 'Shelf.acls[0].hiddenFields names the unknown field "colour".'],
  [{ group: 'A', hiddenFields: ['id'] }, 'Shelf.acls[0].hiddenFields cannot hide "id".'],
  [
    { group: 'A', grantsGroups: ['A'] },
    'Shelf.acls[0] has `grantsGroups`, which is for classes that extend UserModel.',
  ],
])('a mistake in an ACL is named: %$', (acl, message) => {
  const fields = { size: [attribute({ type: 'integer' })], bookId: [belongsTo(() => Book)] };
  expect(() => start(shelfWith(fields, [acl]))).toThrow(message);
});

describe('a mistake in the list of models is named:', () => {
  @entity('Book')
  class SecondBook extends Model {}
  @entity('Odd name')
  class Odd extends Model {}
  @entity('Unlabelled', { key: 'integer' } as never)
  class Unlabelled extends Model {}
  class Undecorated extends Model {}

  test.each([
    [undefined, 'models[4] is undefined, not a model class.'],
    [Undecorated, 'Undecorated needs the @entity decorator.'],
    [SecondBook, 'Book and SecondBook both use the name "Book".'],
    [Odd, 'Odd is called "Odd name", but a name must be'],
    [shelfWith({}, [], { plural: 'Books' }), 'Book and Shelf both use the name "Books".'],
    [
      shelfWith({}, [], { index: ['id'] } as never),
      'Shelf has the unknown option "index" in @entity. Its options are plural,',
    ],
    [Unlabelled, 'Unlabelled needs a label before its options'],
    [shelfWith({}, [], { indexes: [['id', 'size']] }), 'Shelf.size is in `indexes` but is not an attribute.'],
    [shelfWith({}, { group: 'A' }), 'Shelf.acls must be a list.'],
  ])('%$', (model, message) => {
    expect(() => start(model)).toThrow(message);
  });
});

test('a decorator on a static field fails where it stands', () => {
  expect(
    () =>
      class extends Model {
        @attribute() static total = 0;
      },
  ).toThrow('Cannot decorate "total": model decorators go on public instance fields.');
});

test('an ACL class with canRead() in place of rules is refused, with what to write', () => {
  class FarmerAcl {
    group = 'Farmer';
    canRead() {
      return true;
    }
  }
  class WithHelper extends FarmerAcl {
    read() {
      return this.canRead();
    }
  }
  expect(() => start(shelfWith({}, [new FarmerAcl()]))).toThrow(
    "Shelf.acls[0] has canRead(), which is never called. Write the rules read, create, update and delete, as in { group: 'Farmer', read: true }.",
  );
  expect(() => start(shelfWith({}, [new WithHelper()]))).not.toThrow();
});

test('an ACL may be a class instance with members of its own', () => {
  class SizeAcl {
    group = 'A';
    limit = 3;
    read() {
      return { size: { lessThan: this.limit } };
    }
  }
  expect(() => start(shelfWith({ size: [attribute({ type: 'integer' })] }, [new SizeAcl()]))).not.toThrow();
});

test('a many-to-many between rows of one entity follows `from`', () => {
  @entity('Person')
  class Person extends UserModel {
    @manyToMany(() => Person, { through: () => Follow, from: 'followedId' }) followers: Person[] = [];
  }
  @entity('Follow')
  class Follow extends Model {
    @belongsTo(() => Person) followerId?: string;
    @belongsTo(() => Person) followedId?: string;
  }
  start(Person, Follow);
  expect(describeEntity(Person).relation('followers')).toMatchObject({
    join: { from: { name: 'followed' }, to: { name: 'follower' } },
  });
});

test('names and labels have defaults', () => {
  @entity('DeliveryCompanyEntity')
  class Company extends Model {
    @attribute() vatNumber?: string;
    @belongsTo(() => Topic) mainTopicId?: number;
  }
  const company = describeEntity(Company);
  expect(company).toMatchObject({
    label: 'Delivery company',
    pluralLabel: 'Delivery companies',
    plural: 'DeliveryCompanyEntitys',
  });
  expect(company.field('vatNumber').label).toBe('Vat number');
  expect(company.field('mainTopicId')).toMatchObject({ label: 'Main topic', typeName: 'integer' });
});
