import { observer } from 'mobx-react-lite';
import { useState, type ComponentType } from 'react';
import type { Id } from '../../model/Backend.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { isEmpty } from '../../query/isEmpty.js';
import { Field } from './Field.js';
import { RecordCombobox } from './RecordCombobox.js';
import { pickerTarget, type ReferenceInputProps } from './pickerTarget.js';
import { useInput } from './useInput.js';
import { OfferContext, useOfferedTargets } from './useOfferedTargets.js';
import { useRecordName } from './useRecordName.js';
import { withInputProps } from './withInputProps.js';

/**
 * One row of another entity, searched on the server. The property holds its id.
 *
 * @example
 * <ReferenceCombobox model={project} modelProperty="departmentId" />
 */
export const ReferenceCombobox: ComponentType<ReferenceInputProps> = observer(
  function ReferenceCombobox(props) {
    const { binding, frame, control, edit } = useInput(props, 'uuid');
    const target = pickerTarget(binding, props.target);
    const navigation = binding.field.reference?.name;
    const { reference } = binding.field;
    const offer = useOfferedTargets(props.model, reference?.target === target ? reference : undefined);
    const [picked, setPicked] = useState<AnyModel>();
    const id = binding.value as Id | undefined;
    const known = navigation ? (stateOf(props.model).get(navigation) as AnyModel | undefined) : picked;
    const pick = (row: AnyModel | undefined) =>
      edit(() => {
        if (navigation) stateOf(props.model).set(navigation, row);
        else setPicked(row);
        binding.set(row?.id);
      });
    return (
      <Field {...frame}>
        <OfferContext value={offer}>
          <RecordCombobox
            entity={target}
            label={frame.label}
            text={useRecordName(target, id, known ?? undefined)}
            control={withInputProps(control, props.inputProps)}
            binding={binding}
            isPicked={(row) => target.idField.isSame(row.id, id)}
            onPick={pick}
            onClear={isEmpty(id) ? undefined : () => pick(undefined)}
          />
        </OfferContext>
      </Field>
    );
  },
);
