import { observer } from 'mobx-react-lite';
import type { ComponentType } from 'react';
import type { AnyModel } from '../../model/Model.js';
import { useText } from '../../state/messages/useText.js';
import { FieldValue } from '../FieldValue.js';
import { plainValue } from '../plainValue.js';
import { Field } from './Field.js';
import { useInput, type InputProps } from './useInput.js';

/**
 * A labelled value that cannot be edited.
 *
 * @example
 * <DisplayField model={invoice} modelProperty="total" />
 */
export const DisplayField: ComponentType<InputProps> = observer(function DisplayField(props) {
  const text = useText();
  const { binding, frame } = useInput(props, 'string');
  const { member, field } = binding;
  const plain = member ? null : plainValue(field, binding.value, text);
  return (
    <Field {...frame} isRequired={false} labelFor="group">
      <div className="ea-field-value">
        {member ? (
          <FieldValue model={props.model as AnyModel} name={member.name} />
        ) : (
          <span className={plain === null ? 'ea-muted' : 'ea-value'} dir="auto">
            {plain ?? '—'}
          </span>
        )}
      </div>
    </Field>
  );
});
