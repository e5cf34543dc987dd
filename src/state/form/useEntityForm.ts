import { useEffect, useMemo } from 'react';
import type { AnyModel, ModelClass } from '../../model/Model.js';
import { useAdmin } from '../AdminContext.js';
import { FormStore, type FormOptions } from './FormStore.js';

/**
 * The logic of a create or edit form, for a view of your own. Read it in an `observer` component.
 *
 * @example
 * const form = useEntityForm(Project, { id });
 * if (form.status !== 'ready') return null;
 * return <><TextField model={form.model} modelProperty="name" /><Button onClick={() => void form.save()}>Save</Button></>;
 */
export function useEntityForm<T extends AnyModel>(
  model: ModelClass<T>,
  { id, values, duplicateOf }: NoInfer<FormOptions<T>> = {},
): FormStore<T> {
  const { registry, dataSource, session } = useAdmin();
  const entity = registry.of(model);
  const form = useMemo(
    () => new FormStore<T>(entity, { dataSource, session }, { id, values, duplicateOf }),
    // oxlint-disable-next-line react/exhaustive-deps -- `values` count once, so an inline object keeps the draft
    [entity, dataSource, session, id, duplicateOf],
  );
  useEffect(() => form.start(), [form]);
  return form;
}
