import { observer } from 'mobx-react-lite';
import type { ChangeEvent, ComponentType } from 'react';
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
  // Ticking a box that was empty and unticking it again is no change.
  const mayStayEmpty = binding.member && !frame.isRequired && isEmpty(binding.baseline);
  const own = {
    ...control,
    // To a screen reader, a required checkbox is one that has to be ticked.
    'aria-required': undefined,
    checked: binding.value === true,
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) =>
      edit(() => binding.set(target.checked || (mayStayEmpty ? undefined : false))),
    onBlur: () => binding.validate(),
  };
  return (
    <Field {...frame} labelFor="own">
      <label className="ea-choice">
        <input type="checkbox" {...withInputProps(own, props.inputProps)} />
        {frame.label}
      </label>
    </Field>
  );
});
