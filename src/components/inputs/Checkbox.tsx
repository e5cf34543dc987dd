import { observer } from 'mobx-react-lite';
import { useLayoutEffect, type ChangeEvent, type ComponentType } from 'react';
import { isEmpty } from '../../query/isEmpty.js';
import { Field } from './Field.js';
import { useInput, type InputProps } from './useInput.js';
import { withInputProps } from './withInputProps.js';

/**
 * Yes or no.
 *
 * @example
 * <Checkbox model={project} modelProperty="isArchived" />
 */
export const Checkbox: ComponentType<InputProps> = observer(function Checkbox(props) {
  const { binding, frame, control, edit } = useInput(props, 'boolean');
  const { value } = binding;
  // An existing table's column may have a default that the model does not know, so the box starts undecided.
  const isLeftToColumn = binding.mayTakeColumnDefault && !frame.isRequired;
  const isUndecided = isLeftToColumn && isEmpty(value);
  // Otherwise, left out of a new row, a box that shows as unticked would get the backend's own default.
  useLayoutEffect(() => {
    if (!control.disabled && !isLeftToColumn) binding.defaultTo(false);
  }, [binding, control.disabled, isLeftToColumn, value]);
  // Ticking a box that was empty and unticking it again is no change.
  const mayStayEmpty = binding.member && !isLeftToColumn && !frame.isRequired && isEmpty(binding.baseline);
  const own = {
    ...control,
    // To a screen reader, a required checkbox is one that has to be ticked.
    'aria-required': undefined,
    checked: value === true,
    ref(box: HTMLInputElement | null) {
      if (box) box.indeterminate = isUndecided;
    },
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) =>
      edit(() => binding.set(target.checked || (mayStayEmpty ? undefined : false))),
    onBlur: () => binding.validate(),
  };
  return (
    <Field {...frame} labelFor="own">
      <label className="ea-choice">
        <input type="checkbox" {...withInputProps(own, props.inputProps)} />
        <span>{frame.label}</span>
      </label>
    </Field>
  );
});
