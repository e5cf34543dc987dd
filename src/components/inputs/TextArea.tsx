import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import { Field } from './Field.js';
import type { InputProps } from './useInput.js';
import { useTextInput } from './useTextInput.js';
import { withInputProps } from './withInputProps.js';

/**
 * Several lines of text.
 *
 * @example
 * <TextArea model={project} modelProperty="notes" inputProps={{ rows: 8 }} />
 */
export const TextArea: ComponentType<InputProps> = observer(function TextArea(props) {
  const { frame, control } = useTextInput(props, 'text');
  return (
    <Field {...frame}>
      <textarea rows={4} {...withInputProps({ ...control, className: 'ea-control' }, props.inputProps)} />
    </Field>
  );
});
