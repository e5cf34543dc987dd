import { observer } from 'mobx-react-lite';
import { useLayoutEffect, useRef, useState, type ComponentType } from 'react';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import type { CustomInputProps } from '../../state/customisation.js';
import { trimEdit } from '../../state/form/trimming.js';
import { ErrorBoundary } from '../ErrorBoundary.js';
import { DraftBoundary } from './DraftBoundary.js';
import { FieldErrors } from './Field.js';
import { useInput, type InputProps } from './useInput.js';

interface Props extends InputProps {
  model: AnyModel;
  label: string;
  Input: ComponentType<CustomInputProps>;
}

const BOX = ':is([type="checkbox"], [role="checkbox"], [role="switch"]):not(:disabled)';

/** An app's own input. It is validated like ours, and gets its errors shown unless it marks itself as invalid. */
export const CustomInput = observer(function CustomInput({ Input, ...props }: Props) {
  const { binding, frame } = useInput(props, 'string');
  const { errors = [] } = frame;
  const { value } = binding;
  const ref = useRef<HTMLDivElement>(null);
  const [showsOwnErrors, setShowsOwnErrors] = useState(true);
  const hasErrors = errors.length > 0;
  useLayoutEffect(() => {
    if (hasErrors) setShowsOwnErrors(Boolean(ref.current?.querySelector('[aria-invalid="true"]')));
  }, [hasErrors]);
  const checked = useRef(value);
  useLayoutEffect(() => {
    // It writes to the model directly, so nothing else notices that the fault may be mended.
    if (checked.current !== value) binding.revalidate();
    checked.current = value;
  }, [binding, value]);
  useLayoutEffect(() => {
    if (binding.field.storedAs === 'boolean' && ref.current?.querySelector(BOX)) binding.defaultTo(false);
  }, [binding, value]);
  const onBlur = () => {
    if (!ref.current?.contains(document.activeElement)) trimEdit(stateOf(props.model), props.modelProperty);
    binding.validate();
  };
  return (
    <div ref={ref} className="ea-field" onBlur={onBlur}>
      <ErrorBoundary>
        <DraftBoundary passesOn>
          <Input {...props} />
        </DraftBoundary>
      </ErrorBoundary>
      {hasErrors && !showsOwnErrors && <FieldErrors errors={errors} />}
    </div>
  );
});
