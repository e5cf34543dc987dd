import { Button } from '../../components/Button.js';
import type { AnyModel, ModelClass } from '../../model/Model.js';
import type { FormOptions } from '../../state/form/FormStore.js';
import { useEntityForm } from '../../state/form/useEntityForm.js';
import { useText } from '../../state/messages/useText.js';
import { FormView } from './FormView.js';

export interface EntityFormProps<T extends AnyModel = AnyModel> extends FormOptions<T> {
  model: ModelClass<T>;
  onSaved?: (model: T) => void;
  /** Adds a Cancel button, which discards the edits and then calls this. */
  onCancel?: () => void;
}

/**
 * The form that creates a row or, given an `id`, edits one. It stands anywhere inside `EntityProvider`.
 *
 * @example
 * <EntityForm model={Project} values={{ departmentId }} onSaved={(project) => navigate(`/projects/${project.id}`)} />
 */
export function EntityForm<T extends AnyModel>({ model, onSaved, onCancel, ...options }: EntityFormProps<T>) {
  const { t } = useText();
  const form = useEntityForm(model, options);
  const cancel = () => {
    form.reset();
    onCancel?.();
  };
  return (
    <FormView
      form={form}
      onSaved={() => onSaved?.(form.model)}
      cancel={onCancel && <Button onClick={cancel}>{t('cancel')}</Button>}
    />
  );
}
