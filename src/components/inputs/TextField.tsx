import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { Field } from './Field.js';
import { hasSign, NumberSign } from './NumberSign.js';
import type { InputProps } from './useInput.js';
import { useTextInput } from './useTextInput.js';
import { useTextLine } from './useTextLine.js';
import { withInputProps } from './withInputProps.js';

export interface TextFieldProps extends InputProps {
  /** What the text is read as, where no model declares the property. Default: `string`. */
  valueType?: 'string' | 'integer' | 'float' | 'decimal' | 'uuid';
}

/** A phone's number pad has no minus sign, so it is asked for only where none is needed. */
function keyboardOf({ type, constraints, validators }: FieldInfo) {
  if (type.isNumeric && Number(constraints.min) >= 0) return type.isWhole ? 'numeric' : 'decimal';
  if (validators.some(({ name }) => name === 'Email')) return 'email';
  return validators.some(({ name }) => name === 'Url') ? 'url' : undefined;
}

/**
 * One line of text, or a number in the user's locale.
 *
 * @example
 * <TextField label="Name" model={region} modelProperty="name" onAfterChange={() => region.validate()} />
 */
export const TextField: ComponentType<TextFieldProps> = observer(function TextField(props) {
  const input = useTextInput(props, props.valueType ?? 'string');
  const { field } = input.binding;
  const signId = `${input.control.id}-sign`;
  const own = {
    ...input.control,
    ...(hasSign(field) && {
      'aria-describedby': `${signId} ${input.control['aria-describedby'] ?? ''}`.trim(),
    }),
    type: 'text',
    className: 'ea-control',
    autoComplete: 'off',
    inputMode: keyboardOf(field),
  } as const;
  const line = useTextLine(
    input,
    withInputProps(own, props.inputProps),
    field.comparesAs === 'text' && !input.trims,
  );
  return (
    <Field {...input.frame}>
      {hasSign(field) ? (
        <NumberSign field={field} id={signId}>
          {line}
        </NumberSign>
      ) : (
        line
      )}
    </Field>
  );
});
