import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import { Field } from './Field.js';
import type { InputProps } from './useInput.js';
import { useTextInput } from './useTextInput.js';
import { withInputProps } from './withInputProps.js';

/**
 * Any JSON value, edited as text. The property gets the parsed value.
 *
 * @example
 * <JsonField model={project} modelProperty="settings" />
 */
export const JsonField: ComponentType<InputProps> = observer(function JsonField(props) {
  const { frame, control } = useTextInput(props, 'json');
  const own = { ...control, dir: 'ltr', className: 'ea-control ea-json' };
  return (
    <Field {...frame}>
      <textarea rows={6} spellCheck={false} autoCapitalize="off" {...withInputProps(own, props.inputProps)} />
    </Field>
  );
});
