import { observer } from 'mobx-react-lite';
import { useState, type ComponentType } from 'react';
import { useText } from '../../state/messages/useText.js';
import { Picture } from '../picture/Picture.js';
import { Field } from './Field.js';
import { FileChooser } from './FileChooser.js';
import { useInput, type InputProps } from './useInput.js';
import { useTextInput } from './useTextInput.js';
import { withInputProps } from './withInputProps.js';

const ImageAddress = observer(function ImageAddress(props: InputProps) {
  const { binding, frame, control } = useTextInput(props, 'string');
  // Each keystroke makes another address, and none of those is meant to be fetched.
  const [whileTyping, setWhileTyping] = useState<{ value: unknown }>();
  const { value } = whileTyping ?? binding;
  const own = {
    ...control,
    type: 'text',
    inputMode: 'url',
    className: 'ea-control',
    autoComplete: 'off',
    onFocus: () => setWhileTyping({ value }),
    onBlur(event: Parameters<typeof control.onBlur>[0]) {
      control.onBlur(event);
      setWhileTyping(undefined);
    },
  } as const;
  return (
    <Field {...frame}>
      <div className="ea-image-address">
        {value ? <Picture field={binding.field} value={value} /> : <span className="ea-picture" />}
        <input {...withInputProps(own, props.inputProps)} />
      </div>
    </Field>
  );
});

/**
 * An image with a preview: a file that is chosen or dropped, or an address where the model's field is text.
 *
 * @example
 * <ImageField model={product} modelProperty="photo" />
 */
export const ImageField: ComponentType<InputProps> = observer(function ImageField(props) {
  const { t } = useText();
  const { field, value } = useInput(props, 'file').binding;
  if (!field.type.isFile) return <ImageAddress {...props} />;
  return (
    <FileChooser
      {...props}
      placeholder={props.placeholder ?? (value ? undefined : t('image.choose'))}
      inputProps={{ accept: 'image/*', ...props.inputProps }}
      preview={<Picture field={field} value={value} isLarge />}
      // A file that is dropped gets past `accept`.
      refusalOf={({ type, name }) => (type.startsWith('image/') ? undefined : t('image.wrongType', { name }))}
    />
  );
});
