import { observer } from 'mobx-react-lite';
import { useState, type ComponentType } from 'react';
import { useText } from '../../state/messages/useText.js';
import { Button } from '../Button.js';
import { Field } from './Field.js';
import type { InputProps } from './useInput.js';
import { useTextInput } from './useTextInput.js';
import { useTextLine } from './useTextLine.js';
import { withInputProps } from './withInputProps.js';

/**
 * A password, which the user can reveal. Browsers are asked not to fill in the one that they have saved.
 *
 * @example
 * <PasswordField model={employee} modelProperty="password" />
 */
export const PasswordField: ComponentType<InputProps> = observer(function PasswordField(props) {
  const { t } = useText();
  const input = useTextInput(props, 'string', { isSecret: true });
  const { frame, control } = input;
  const [isRevealed, setRevealed] = useState(false);
  const own = {
    ...control,
    type: isRevealed ? 'text' : 'password',
    className: 'ea-control',
    autoComplete: 'new-password',
    spellCheck: false,
    autoCapitalize: 'off',
  };
  const line = useTextLine(input, withInputProps(own, props.inputProps), false);
  return (
    <Field {...frame}>
      <div className="ea-with-button">
        {line}
        {control.value !== '' && (
          <Button
            variant="ghost"
            icon={isRevealed ? 'eyeOff' : 'eye'}
            aria-label={t(isRevealed ? 'input.hidePassword' : 'input.showPassword')}
            disabled={control.disabled}
            onClick={() => setRevealed(!isRevealed)}
          />
        )}
      </div>
    </Field>
  );
});
