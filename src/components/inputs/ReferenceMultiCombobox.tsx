import { observer } from 'mobx-react-lite';
import { useState, type ComponentType } from 'react';
import type { AnyModel } from '../../model/Model.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import { useText } from '../../state/messages/useText.js';
import { Icon } from '../Icon.js';
import { Field } from './Field.js';
import { RecordCombobox } from './RecordCombobox.js';
import { pickerTarget, type ReferenceInputProps } from './pickerTarget.js';
import { useInput } from './useInput.js';
import { useNamesakeDetails } from './useNamesakeDetails.js';
import { withInputProps } from './withInputProps.js';

/** A playlist can have thousands of tracks. The latest are the ones that show. */
const CHIPS_AT_FIRST = 30;

/**
 * Any number of rows of another entity, searched on the server. The property holds a list of models.
 *
 * @example
 * <ReferenceMultiCombobox model={project} modelProperty="tags" />
 */
export const ReferenceMultiCombobox: ComponentType<ReferenceInputProps> = observer(
  function ReferenceMultiCombobox(props) {
    const { t } = useText();
    const { binding, frame, control, edit } = useInput(props, 'json');
    const [showsAll, setShowsAll] = useState(false);
    const chosen = () => (binding.value ?? []) as AnyModel[];
    const rows = chosen();
    const keys = new Set(rows.map(({ id }) => String(id)));
    const shown = rows.slice(showsAll ? 0 : -CHIPS_AT_FIRST);
    const target = pickerTarget(binding, props.target);
    const details = useNamesakeDetails(target, shown);
    const nameOf = (row: AnyModel) => [nameOfModel(row), details.get(row)].filter(Boolean).join(' ');

    const isPicked = (row: AnyModel) => keys.has(String(row.id));
    const toggle = (row: AnyModel) => {
      const others = chosen().filter(
        (other) => other !== row && (row.id === undefined || String(other.id) !== String(row.id)),
      );
      edit(() => binding.set(others.length < chosen().length ? others : [...others, row]));
    };
    // The button that had the focus is about to go.
    const focusInput = () => document.getElementById(control.id)?.focus();
    return (
      <Field {...frame}>
        <RecordCombobox
          entity={target}
          label={frame.label}
          text=""
          control={withInputProps(control, props.inputProps)}
          binding={binding}
          isMultiple
          isPicked={isPicked}
          onPick={toggle}
        />
        {rows.length > 0 && (
          <ul className="ea-picks">
            {shown.map((row, at) => (
              <li key={row.id ?? at} className="ea-pick">
                <span className="ea-ellipsis" dir="auto">
                  {nameOfModel(row)}
                </span>
                {details.get(row) && <span className="ea-ellipsis ea-pick-detail">{details.get(row)}</span>}
                <button
                  type="button"
                  aria-label={t('input.remove', { name: nameOf(row) })}
                  disabled={control.disabled}
                  onClick={() => {
                    toggle(row);
                    focusInput();
                  }}
                >
                  <Icon name="close" />
                </button>
              </li>
            ))}
            {shown.length < rows.length && (
              <li>
                <button
                  type="button"
                  className="ea-picks-more"
                  onClick={() => {
                    setShowsAll(true);
                    focusInput();
                  }}
                >
                  {t('input.showAll', { count: rows.length })}
                </button>
              </li>
            )}
          </ul>
        )}
      </Field>
    );
  },
);
