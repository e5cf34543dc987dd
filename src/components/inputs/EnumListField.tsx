import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import { isEmpty } from '../../query/isEmpty.js';
import { Field } from './Field.js';
import { useInput, type InputProps } from './useInput.js';
import { withInputProps } from './withInputProps.js';

export interface EnumListFieldProps extends InputProps {
  /** Labels by key. Default: the field's `options`. */
  options?: Readonly<Record<string, string>>;
}

/**
 * Several of a fixed set of keys, each with a checkbox. The property holds them in the order of the options.
 *
 * @example
 * <EnumListField model={product} modelProperty="channels" options={{ WEB: 'Web shop', STORE: 'Store' }} />
 */
export const EnumListField: ComponentType<EnumListFieldProps> = observer(function EnumListField(props) {
  const { binding, frame, control, edit } = useInput(props, 'list');
  const options = props.options ?? binding.field.options ?? {};
  const held = [...((binding.value ?? []) as readonly string[])];
  // A stored key that is no longer an option shows, so that it can be taken away.
  const keys = [...new Set([...Object.keys(options), ...held])];
  const toggle = (toggled: string) => {
    const next = keys.filter((key) => held.includes(key) !== (key === toggled));
    // Ticking a box where there was no list, and clearing it again, is no change.
    const staysEmpty = next.length === 0 && binding.member && isEmpty(binding.baseline);
    edit(() => binding.set(staysEmpty ? undefined : next));
  };
  return (
    <Field {...frame} labelFor="group">
      <div
        className="ea-choices"
        onBlur={({ currentTarget, relatedTarget }) =>
          currentTarget.contains(relatedTarget) || binding.validate()
        }
      >
        {keys.map((key) => {
          const own = {
            name: control.name,
            value: key,
            checked: held.includes(key),
            disabled: control.disabled,
            'aria-invalid': control['aria-invalid'],
            'aria-describedby': control['aria-describedby'],
            onChange: () => toggle(key),
          };
          return (
            <label key={key} className="ea-choice">
              <input type="checkbox" {...withInputProps(own, props.inputProps)} />
              <span dir="auto">{Object.hasOwn(options, key) ? options[key] : key}</span>
            </label>
          );
        })}
      </div>
    </Field>
  );
});
