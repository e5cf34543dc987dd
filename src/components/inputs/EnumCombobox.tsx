import { observer } from 'mobx-react-lite';
import { useRef, type ChangeEvent, type ComponentType, type KeyboardEvent } from 'react';
import { bestMatches, matchRank, RANKS } from '../../state/form/matchRank.js';
import { useText } from '../../state/messages/useText.js';
import { Field } from './Field.js';
import { useInput, type InputProps } from './useInput.js';
import { withInputProps } from './withInputProps.js';

export interface EnumComboboxProps extends InputProps {
  /** Labels by key. Default: the field's `options`. */
  options?: Readonly<Record<string, string>>;
}

/** After such a pause, a browser takes the next key for the start of another label. */
const TYPING_PAUSE_MS = 1000;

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
  const typed = useRef({ text: '', at: 0 });
  const onKeyDown = ({ key, timeStamp, ctrlKey, metaKey }: KeyboardEvent) => {
    if (key === 'Shift') return;
    const before = timeStamp - typed.current.at < TYPING_PAUSE_MS ? typed.current.text : '';
    typed.current = { text: key.length === 1 && !ctrlKey && !metaKey ? before + key : '', at: timeStamp };
  };
  // The browser has gone to the first label that starts with what was typed, which may be a longer one.
  const onKeyUp = () => {
    const { text } = typed.current;
    const exact = bestMatches(
      Object.keys(options),
      (key) => matchRank(options[key] ?? '', text),
      RANKS.exact,
    );
    if (exact[0] !== undefined && !exact.includes(value)) edit(() => binding.set(exact[0]));
  };
  const own = {
    ...attributes,
    className: 'ea-control',
    value,
    onKeyDown,
    onKeyUp,
    onChange: ({ target }: ChangeEvent<HTMLSelectElement>) =>
      edit(() => binding.set(target.value || undefined)),
    onPointerDown: () => void (typed.current.text = ''),
    onBlur() {
      typed.current.text = '';
      binding.validate();
    },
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
