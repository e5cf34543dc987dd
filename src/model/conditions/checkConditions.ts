import { isSortable } from '../../query/comparison.js';
import { parseCondition } from '../../query/parseCondition.js';
import type { EntityInfo } from '../EntityInfo.js';
import type { FieldInfo } from '../FieldInfo.js';
import type { AnyModel } from '../Model.js';
import type { BelongsTo } from '../relations.js';
import { standInOf } from '../standInOf.js';
import { dependsOnChildren, inputsOfWhen } from './whenOf.js';

/** Runs `where` on an empty row whose references all lead to empty rows, which shows a wrong name or operator. */
function tryWhere({ entity, target, options }: BelongsTo): void {
  let list: string | undefined;
  let stray: string | undefined;
  let condition: unknown;
  const rowOf = (of: EntityInfo, depth: number): AnyModel =>
    standInOf(
      of,
      (name) => {
        const relation = of.findRelation(name);
        if (relation?.kind === 'belongsTo') return depth < 9 ? rowOf(relation.target, depth + 1) : undefined;
        const inputs = (depth === 0 && of.findField(name)?.formula?.inputs) || [];
        list ??= [name, ...inputs].find((input) => of.findRelation(input));
        return undefined;
      },
      (key) => (stray ??= String(key)),
    );
  if (typeof options.where !== 'function') throw new Error('It must be a function of the row');
  try {
    condition = options.where(rowOf(entity, 0));
  } catch {
    // It has tripped over an empty value, which matches nothing.
  }
  if (list) throw new Error(`It cannot read the rows of "${list}"`);
  if (stray) throw new Error(`It reads "${stray}", which is not a field`);
  parseCondition(target, condition);
}

/** Throws on a mistake in a field's `when`, `where`, `isTree` or `within`. */
export function checkConditions(field: FieldInfo): void {
  const { entity, name, reference } = field;
  const check = (option: string, test: () => unknown) => {
    try {
      test();
    } catch (error) {
      throw entity.mistake(name, `has a wrong \`${option}\`: ${(error as Error).message.replace(/\.$/, '')}`);
    }
  };
  check('when', () => {
    if (inputsOfWhen(field).includes(name)) throw new Error('It reads the field itself');
    const isUnique = field.validators.some((validator) => validator.name === 'Unique');
    if ((isUnique || reference?.options.where) && dependsOnChildren(field))
      throw new Error('Beside Unique or `where`, it cannot read a list');
  });
  if (reference?.options.where !== undefined) check('where', () => tryWhere(reference));
  if (reference?.options.isTree && reference.target !== entity)
    throw entity.mistake(name, `has \`isTree\`, so it must refer to ${entity.name}`);
  for (const other of field.validators.flatMap(({ within = [] }) => within)) {
    const part = entity.findField(other);
    if (!part || part === field || part.isFormula || !isSortable(part) || !isSortable(field))
      throw entity.mistake(name, `cannot be Unique within "${other}". Both must be stored fields that sort`);
  }
}
