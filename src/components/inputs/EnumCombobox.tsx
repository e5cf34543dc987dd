import { observer } from 'mobx-react-lite';
import type { ChangeEvent, ComponentType } from 'react';
import { useText } from '../../state/messages/useText.js';
import { Field } from './Field.js';
import { useInput, type InputProps } from './useInput.js';
import { withInputProps } from './withInputProps.js';

export interface EnumComboboxProps extends InputProps {
  /** Labels by key. Default: the field's `options`. */
  options?: Readonly<Record<string, string>>;
}

/**
 * One of a fixed set of keys.
 *
 * @example
 * <EnumCombobox model={settings} modelProperty="size" options={{ S: 'Small', L: 'Large' }} />
 */
export const EnumCombobox: ComponentType<EnumComboboxProps> = observer(function EnumCombobox(props) {
  const { t } = useText();
  const { binding, frame, control, edit } = useInput(props, 'enum');
  const { placeholder, ...attributes } = control;
  const options = props.options ?? binding.field.options ?? {};
  const value = binding.field.toText(binding.value);
  const own = {
    ...attributes,
    className: 'ea-control',
    value,
    onChange: ({ target }: ChangeEvent<HTMLSelectElement>) =>
      edit(() => binding.set(target.value || undefined)),
    onBlur: () => binding.validate(),
  };
  return (
    <Field {...frame}>
      <select {...withInputProps(own, props.inputProps)}>
        {(value === '' || !frame.isRequired) && (
          <option value="">{placeholder ?? (frame.isRequired ? t('input.choose') : '—')}</option>
        )}
        {/* A stored key that is no longer an option must not look like the first one. */}
        {value !== '' && !Object.hasOwn(options, value) && <option value={value}>{value}</option>}
        {Object.entries(options).map(([key, label]) => (
          <option key={key} value={key}>
            {label}
          </option>
        ))}
      </select>
    </Field>
  );
});
