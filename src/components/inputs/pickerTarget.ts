import { describe, type EntityInfo } from '../../model/EntityInfo.js';
import type { ModelClass } from '../../model/Model.js';
import type { Binding } from '../../state/form/Binding.js';
import type { InputProps } from './useInput.js';

export interface ReferenceInputProps extends InputProps {
  /** The class of the rows to pick from. Default: the target of the model's relation. */
  target?: ModelClass;
}

export function pickerTarget({ member, field }: Binding, given: ModelClass | undefined): EntityInfo {
  const target = given
    ? describe(given)
    : member && 'target' in member
      ? member.target
      : field.reference?.target;
  if (!target)
    throw new TypeError(`"${field.name}" is not a relation, so its picker needs the prop \`target\`.`);
  return target;
}
