import { useCombobox } from 'downshift';
import { observer } from 'mobx-react-lite';
import { useEffect, useRef, useState, type ComponentProps, type FocusEvent, type KeyboardEvent } from 'react';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import type { Binding } from '../../state/form/Binding.js';
import { oneLine } from '../../state/form/matchRank.js';
import { useText } from '../../state/messages/useText.js';
import { Button } from '../Button.js';
import { Icon } from '../Icon.js';
import { isComposing } from '../isComposing.js';
import { PickerList } from './PickerList.js';
import { usePickerOptions, type PickerOption } from './usePickerOptions.js';
import { useTextPick, type PickCause } from './useTextPick.js';
import { withInputProps } from './withInputProps.js';

interface RecordComboboxProps {
  entity: EntityInfo;
  label: string;
  /** What the input shows while the user is not searching. */
  text: string;
  /** Attributes for the input. Its label has to have the id `${id}-label`. */
  control: ComponentProps<'input'> & { id: string };
  /** The property that the picks go to, where there is one. */
  binding?: Binding;
  /** Whether the list stays open for another pick. */
  isMultiple?: boolean;
  isPicked: (row: AnyModel) => boolean;
  onPick: (row: AnyModel) => void;
  /** Given where there is a value to clear. */
  onClear?: (() => void) | undefined;
}

const { InputBlur, InputKeyDownEnter } = useCombobox.stateChangeTypes;

/** A text box that searches an entity's rows on the server, and lists them to be picked. */
export const RecordCombobox = observer(function RecordCombobox(props: RecordComboboxProps) {
  const { entity, label, control, binding, isMultiple, isPicked, onPick, onClear } = props;
  const { t } = useText();
  const [typed, setTyped] = useState<string>();
  const offer = usePickerOptions(entity, typed ?? '', onPick);
  const { search, options, isWaiting, isLoading, rowCount } = offer;
  const input = useRef<HTMLInputElement>(null);
  const lastKey = useRef('');
  // To type a name that is among the picks already is no wish to remove it.
  const add = (row: AnyModel) => (isMultiple && isPicked(row)) || onPick(row);
  const byText = useTextPick({
    search,
    binding,
    onPick: add,
    onMiss(text) {
      if (document.activeElement !== input.current || input.current?.value !== (isMultiple ? '' : text))
        return binding?.validate();
      setTyped(text);
      combobox.openMenu();
    },
  });
  const entered = typed ?? byText.missed;
  const shown = entered ?? (isMultiple ? undefined : byText.pending) ?? oneLine(props.text);

  const combobox = useCombobox<PickerOption>({
    items: options,
    inputId: control.id,
    labelId: `${control.id}-label`,
    inputValue: shown,
    selectedItem: null,
    itemToString: (option) => option?.label ?? '',
    stateReducer(state, { type, changes }) {
      // Passing over a row is not picking it.
      if (type === InputBlur) return { ...changes, selectedItem: null };
      // The rows in sight answer an earlier search.
      if (type === InputKeyDownEnter && isWaiting) return state;
      const kind = changes.selectedItem?.kind;
      const staysOpen = kind === 'more' || (kind === 'row' && isMultiple);
      return staysOpen ? { ...changes, isOpen: true, highlightedIndex: state.highlightedIndex } : changes;
    },
    onSelectedItemChange({ type, selectedItem: option }) {
      if (option?.kind === 'more') return option.choose();
      abandon();
      if (option?.row && typed && type === InputKeyDownEnter) add(option.row);
      else option?.choose();
    },
    onIsOpenChange: (changes) => changes.isOpen || setTyped(undefined),
  });
  const { isOpen, highlightedIndex, setHighlightedIndex } = combobox;
  useEffect(() => (isOpen ? search.search(typed ?? '') : search.clear()), [search, isOpen, typed]);
  // Enter takes the best match of what was typed.
  const best = options.length > 0 ? 0 : -1;
  useEffect(() => {
    if (typed && !isWaiting) setHighlightedIndex(best);
  }, [typed, isWaiting, best, setHighlightedIndex]);

  /** Forgets the text. Names that are being looked up for a list of picks are still to be added to it. */
  function abandon(): void {
    setTyped(undefined);
    byText.dropMissed();
    if (!isMultiple) byText.dropPending();
  }
  const pickByText = (cause: PickCause) => {
    if (!entered?.trim()) return;
    byText.pick(entered, cause);
    setTyped(undefined);
    combobox.closeMenu();
  };
  useEffect(() => {
    const form = input.current?.form;
    const onSubmit = () => typed !== undefined && pickByText('save');
    form?.addEventListener('submit', onSubmit);
    return () => form?.removeEventListener('submit', onSubmit);
  });

  const onChange = ({ currentTarget: { value } }: { currentTarget: HTMLInputElement }) => {
    abandon();
    setTyped(value);
    if (value === '') onClear?.();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const key = isComposing(event.nativeEvent) ? '' : event.key;
    lastKey.current = key;
    const isEarly = key === 'Enter' && entered?.trim() && (isWaiting || highlightedIndex < 0);
    if (isEarly) {
      event.preventDefault();
      pickByText('enter');
    }
    if (key === 'Escape') abandon();
    // With the list closed, Escape belongs to the dialog around it.
    const isForOthers = key === '' || (key === 'Escape' && !isOpen);
    if (isEarly || isForOthers) Object.assign(event.nativeEvent, { preventDownshiftDefault: true });
  };
  const onBlur = ({ currentTarget, relatedTarget: next }: FocusEvent) => {
    const isToSave = next instanceof HTMLButtonElement && next.type === 'submit' && lastKey.current !== 'Tab';
    lastKey.current = '';
    if (currentTarget.parentElement?.contains(next)) return;
    pickByText(isToSave ? 'save' : 'leave');
    byText.afterwards(() => binding?.validate());
  };
  // Typing replaces the name that is there.
  const onClick = () => typed === undefined && input.current?.select();
  const dir = shown === '' ? undefined : 'auto';
  const own = { ref: input, className: 'ea-control', dir, onChange, onKeyDown, onBlur, onClick };

  return (
    <div className="ea-with-button">
      <input
        spellCheck={false}
        {...combobox.getInputProps(
          withInputProps(own, { ...control, placeholder: control.placeholder ?? t('input.search') }),
        )}
      />
      {(onClear || byText.missed) && !control.disabled ? (
        <Button
          variant="ghost"
          icon="close"
          tabIndex={-1}
          aria-label={t('input.clear', { label })}
          onClick={() => {
            abandon();
            onClear?.();
            input.current?.focus();
          }}
        />
      ) : (
        <Icon name="chevronDown" />
      )}
      <PickerList combobox={combobox} offer={offer} isMultiple={isMultiple} isPicked={isPicked} />
      <span className="ea-visually-hidden" aria-live="polite">
        {isOpen && !isLoading ? t('input.matches', { count: rowCount }) : ''}
      </span>
    </div>
  );
});
