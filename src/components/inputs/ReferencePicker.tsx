import { useId, useState } from 'react';
import type { Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { isEmpty } from '../../query/isEmpty.js';
import { Field } from './Field.js';
import { RecordCombobox } from './RecordCombobox.js';
import { useRecordName } from './useRecordName.js';

export interface ReferencePickerProps {
  entity: EntityInfo;
  label: string;
  value: Id | null | undefined;
  /** Both are undefined when the picker is cleared. */
  onChange: (id: Id | undefined, row: AnyModel | undefined) => void;
  placeholder?: string;
}

/** Picks one row of an entity, for a value that its owner keeps. */
export function ReferencePicker({ entity, label, value, onChange, placeholder }: ReferencePickerProps) {
  const id = useId();
  const [picked, setPicked] = useState<AnyModel>();
  return (
    <Field id={id} label={label}>
      <RecordCombobox
        entity={entity}
        label={label}
        text={useRecordName(entity, value, picked)}
        control={{ id, placeholder }}
        isPicked={(row) => entity.idField.isSame(row.id, value)}
        onPick={(row) => {
          setPicked(row);
          onChange(row.id, row);
        }}
        onClear={isEmpty(value) ? undefined : () => onChange(undefined, undefined)}
      />
    </Field>
  );
}
