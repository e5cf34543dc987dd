import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import { isEmpty } from '../../query/isEmpty.js';
import { Field } from './Field.js';
import { TextItems } from './TextItems.js';
import { useInput, type InputProps } from './useInput.js';
import { withInputProps } from './withInputProps.js';

/**
 * Several texts in order, each in a box of its own.
 *
 * @example
 * <ListField model={film} modelProperty="specialFeatures" />
 */
export const ListField: ComponentType<InputProps> = observer(function ListField(props) {
  const { binding, frame, control, edit } = useInput(props, 'list');
  const items = [...((binding.value ?? []) as readonly string[])];
  // Adding an item where there was no list, and removing it again, is no change.
  const mayStayEmpty = binding.member && isEmpty(binding.baseline);
  const own = {
    placeholder: control.placeholder,
    'aria-invalid': control['aria-invalid'],
    'aria-describedby': control['aria-describedby'],
    onBlur: () => binding.validate(),
  };
  return (
    <Field {...frame} labelFor="group">
      <TextItems
        label={frame.label}
        items={items}
        isDisabled={control.disabled}
        inputProps={withInputProps(own, props.inputProps)}
        onChange={(next) => edit(() => binding.set(next.length === 0 && mayStayEmpty ? undefined : next))}
      />
    </Field>
  );
});
