import { createElement, type ComponentType } from 'react';
import { FieldInfo } from '../../model/FieldInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { useOptionalAdmin, type Admin } from '../../state/AdminContext.js';
import { displayTypeOf, type FormMode } from '../../state/form/formFields.js';
import { memberOf, type Member } from '../../state/Member.js';
import { useText } from '../../state/messages/useText.js';
import { Checkbox } from './Checkbox.js';
import { CustomInput } from './CustomInput.js';
import { DatePicker, DateTimePicker, TimePicker } from './datePickers.js';
import { DisplayField } from './DisplayField.js';
import { EnumCombobox } from './EnumCombobox.js';
import { EnumListField } from './EnumListField.js';
import { FileUpload } from './FileUpload.js';
import { GroupsField } from './GroupsField.js';
import { ImageField } from './ImageField.js';
import { JsonField } from './JsonField.js';
import { ListField } from './ListField.js';
import { PasswordField } from './PasswordField.js';
import { ReferenceCombobox } from './ReferenceCombobox.js';
import { ReferenceMultiCombobox } from './ReferenceMultiCombobox.js';
import { RichTextField } from './RichTextField.js';
import { TextArea } from './TextArea.js';
import { TextField } from './TextField.js';
import type { InputProps } from './useInput.js';

const INPUTS = new Map<string, ComponentType<InputProps>>([
  ['textfield', TextField],
  ['textarea', TextArea],
  ['password', PasswordField],
  ['checkbox', Checkbox],
  ['datepicker', DatePicker],
  ['timepicker', TimePicker],
  ['datetimepicker', DateTimePicker],
  ['displayfield', DisplayField],
  ['enum-combobox', EnumCombobox],
  ['reference-combobox', ReferenceCombobox],
  ['reference-multicombobox', ReferenceMultiCombobox],
  ['file', FileUpload],
  ['groups', GroupsField],
  ['list', ListField],
  ['enum-list', EnumListField],
  ['image', ImageField],
  ['richtext', RichTextField],
]);

/** A display type without an input, such as one that an app registered only a view for, follows the field's type. */
function builtInOf(member: Member, displayType: string): ComponentType<InputProps> {
  if (!(member instanceof FieldInfo))
    return displayType === 'displayfield' ? DisplayField : ReferenceMultiCombobox;
  const usual = member.reference ? ReferenceCombobox : INPUTS.get(member.type.displayType);
  const Input = (member.suits(displayType) ? INPUTS.get(displayType) : undefined) ?? usual ?? TextField;
  return Input === TextArea && member.storedAs === 'json' ? JsonField : Input;
}

interface FieldInputProps {
  model: AnyModel;
  name: string;
  mode: FormMode;
  /** Default: the field's own. */
  label?: string;
}

/** The app's own input for a member, where it has one. */
export const customInputOf = (member: Member, mode: FormMode, admin: Admin | undefined) =>
  admin?.customisations.get(member.entity)?.inputs?.[member.name] ??
  admin?.displayTypes[displayTypeOf(member, mode)]?.input;

/** The input for one field of a model: the app's own where it has one, else that of the field's display type. */
export function FieldInput({ model, name, mode, label }: FieldInputProps) {
  const { t } = useText();
  const admin = useOptionalAdmin();
  const { entity } = stateOf(model);
  const member = memberOf(entity, name) ?? entity.field(name);
  const { crud } = member;
  const displayType = displayTypeOf(member, mode);
  const passwordHelp = mode === 'create' ? 'input.newPasswordHelp' : 'input.keepPasswordHelp';
  const isPassword = entity.findField(name)?.isWriteOnly;
  const props = {
    model,
    modelProperty: name,
    label: label ?? member.label,
    help: crud?.help ?? (isPassword ? t(passwordHelp) : undefined),
    isRequired: name === 'id' ? true : isPassword && mode === 'edit' ? false : undefined,
    inputProps: crud?.inputProps,
    onAfterChange: () => crud?.onAfterChange?.(model),
  };
  const Custom = customInputOf(member, mode, admin);
  if (Custom) return <CustomInput Input={Custom} {...props} />;
  return createElement(builtInOf(member, displayType), props);
}
