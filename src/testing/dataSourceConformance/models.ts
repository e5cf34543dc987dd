import type { Acl } from '../../model/Acl.js';
import { attribute, belongsTo, entity, hasMany, manyToMany } from '../../model/decorators.js';
import { Model, type ModelClass } from '../../model/Model.js';
import { Validators } from '../../model/Validators.js';

const openToAll: Acl[] = [{ isVisitorAcl: true, read: true, create: true, update: true, delete: true }];

@entity('ConformanceAuthor', 'Author', { key: 'integer' })
export class Author extends Model<number> {
  static acls = openToAll;
  @Validators.Required() @Validators.Unique() @attribute() name?: string;
  @attribute({ type: 'date' }) born?: string;
  @hasMany(() => Book, 'authorId') books: Book[] = [];
}

@entity('ConformanceBook', 'Book')
export class Book extends Model {
  static acls = openToAll;
  @Validators.Required() @attribute() title?: string;
  @attribute() subtitle?: string;
  @attribute({ type: 'integer' }) pages?: number;
  @attribute({ type: 'float' }) rating?: number;
  @attribute({ type: 'decimal' }) price?: string;
  @attribute({ type: 'boolean' }) inPrint?: boolean;
  @attribute({ type: 'datetime' }) published?: Date;
  @attribute({ type: 'time' }) readingAt?: string;
  @attribute({ type: 'enum', options: { PAPER: 'Paper', AUDIO: 'Audio' } }) format?: string;
  @attribute({ type: 'json' }) details?: unknown;
  @belongsTo(() => Author) authorId?: number;
  @manyToMany(() => Topic, { through: () => BookTopic }) topics: Topic[] = [];
}

@entity('ConformanceTopic', 'Topic', { key: 'text' })
export class Topic extends Model {
  static acls = openToAll;
  @attribute() name?: string;
}

@entity('ConformanceBookTopic', 'Book topic')
export class BookTopic extends Model {
  static acls = openToAll;
  @Validators.Required() @belongsTo(() => Book, { onDelete: 'cascade' }) bookId?: string;
  @Validators.Required() @belongsTo(() => Topic, { onDelete: 'cascade' }) topicId?: string;
}

/**
 * The four entities that `dataSourceConformance` reads and writes. Visitors may do everything to them.
 *
 * @example
 * const server = await createServer({ models: conformanceModels, database: ':memory:' });
 */
export const conformanceModels: readonly ModelClass[] = [Author, Book, Topic, BookTopic];
