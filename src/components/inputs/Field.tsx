import type { ReactNode } from 'react';

export interface FieldProps {
  /** The control's id. Those of the label, the help and the errors are made from it. */
  id: string;
  label: string;
  help?: string | undefined;
  errors?: readonly string[];
  isRequired?: boolean;
  /** `group` names several controls or plain text, and `own` leaves the label to the children. Default: `control`. */
  labelFor?: 'control' | 'group' | 'own';
  className?: string | undefined;
  children: ReactNode;
}

export function FieldErrors({ id, errors }: { id?: string; errors: readonly string[] }) {
  return (
    <div id={id} className="ea-field-errors" role="alert">
      {errors.map((error, at) => (
        <div key={at}>{error}</div>
      ))}
    </div>
  );
}

/** The label, help and errors around a control. */
export function Field(props: FieldProps) {
  const { id, label, help, errors = [], isRequired, labelFor = 'control', className = '', children } = props;
  const Label = labelFor === 'control' ? 'label' : 'span';
  return (
    <div
      className={`ea-field ${className}`}
      {...(labelFor === 'group' && { role: 'group', 'aria-labelledby': `${id}-label` })}
    >
      {labelFor !== 'own' && (
        <Label
          id={`${id}-label`}
          htmlFor={labelFor === 'control' ? id : undefined}
          className={isRequired ? 'ea-field-label ea-required' : 'ea-field-label'}
        >
          {label}
        </Label>
      )}
      {children}
      {help && (
        <div id={`${id}-help`} className="ea-field-help">
          {help}
        </div>
      )}
      {errors.length > 0 && <FieldErrors id={`${id}-errors`} errors={errors} />}
    </div>
  );
}
