import { observer } from 'mobx-react-lite';
import { useLayoutEffect, useRef, useState, type ComponentType } from 'react';
import type { AnyModel } from '../../model/Model.js';
import type { CustomInputProps } from '../../state/customisation.js';
import { ErrorBoundary } from '../ErrorBoundary.js';
import { FieldErrors } from './Field.js';
import { useInput, type InputProps } from './useInput.js';

interface Props extends InputProps {
  model: AnyModel;
  label: string;
  Input: ComponentType<CustomInputProps>;
}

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
  return (
    <div ref={ref} className="ea-field" onBlur={() => binding.validate()}>
      <ErrorBoundary>
        <Input {...props} />
      </ErrorBoundary>
      {hasErrors && !showsOwnErrors && <FieldErrors errors={errors} />}
    </div>
  );
});
