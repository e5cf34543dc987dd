import { entityDeclarations, outdated } from './declarations.js';
import { fieldDecorator, type FieldDecorator } from './fieldDecorator.js';
import type { AnyModel, ModelClass } from './Model.js';
import type {
  AttributeOptions,
  BelongsToOptions,
  CrudOptions,
  EntityOptions,
  UntypedRow,
} from './options.js';

/**
 * Makes a model class an entity: a table, a GraphQL type and a set of screens.
 *
 * @example
 * @entity('Company', 'Company', { plural: 'Companies', key: 'integer' })
 * class Company extends Model<number> {}
 */
export function entity(name: string, label?: string, options: EntityOptions = {}) {
  return (target: ModelClass, _context?: ClassDecoratorContext): void => {
    entityDeclarations.set(target, { ...options, name, label });
    outdated.add(target);
  };
}

/**
 * Makes a field stored and observable.
 *
 * @example
 * @attribute({ type: 'enum', options: { OPEN: 'Open', DONE: 'Done' } }) status = 'OPEN';
 */
export const attribute = (options: AttributeOptions = {}): FieldDecorator =>
  fieldDecorator({ attribute: options });

/**
 * Puts a field on the screens.
 *
 * @example
 * @attribute() @CRUD({ name: 'Name', headerColumn: true, searchable: true }) name?: string;
 */
export const CRUD = (options: CrudOptions): FieldDecorator => fieldDecorator({ crud: options });

/**
 * Makes a field a foreign key, and adds a navigation to the row that it points at.
 *
 * @example
 * @belongsTo(() => Department, { onDelete: 'setNull' }) departmentId?: string;
 * declare department?: Department;
 */
export const belongsTo = <Row extends AnyModel = UntypedRow>(
  target: () => ModelClass,
  options: BelongsToOptions<Row> = {},
): FieldDecorator => fieldDecorator({ relation: { kind: 'belongsTo', target, ...options } });

/**
 * The rows of `target` whose `foreignKey` points at this one.
 *
 * @example
 * @hasMany(() => Task, 'projectId') tasks: Task[] = [];
 */
export const hasMany = (target: () => ModelClass, foreignKey: string): FieldDecorator =>
  fieldDecorator({ relation: { kind: 'hasMany', target, foreignKey } });

/**
 * The one row of `target`, if any, whose `foreignKey` points at this one.
 *
 * @example
 * @hasOne(() => Profile, 'userId') profile?: Profile;
 */
export const hasOne = (target: () => ModelClass, foreignKey: string): FieldDecorator =>
  fieldDecorator({ relation: { kind: 'hasMany', target, foreignKey, isSingle: true } });

/**
 * The rows of `target` that a join entity links to this one. Where both of the join entity's references lead
 * here, `from` names the one that points at this row.
 *
 * @example
 * @manyToMany(() => Tag, { through: () => ProjectsTags }) tags: Tag[] = [];
 */
export const manyToMany = (
  target: () => ModelClass,
  options: { through: () => ModelClass; from?: string },
): FieldDecorator => fieldDecorator({ relation: { ...options, kind: 'manyToMany', target } });

/**
 * Changes nothing, as attributes are observable already.
 *
 * @example
 * @observable @attribute() name?: string;
 */
export const observable: FieldDecorator = () => undefined;
