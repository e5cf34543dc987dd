export * from './model/index.js';

export { connect, type Connection } from './data/connect.js';
export { createDataSource, type DataSourceOptions } from './data/createDataSource.js';
export type { Credentials, DataSource, Session, User } from './data/DataSource.js';
export type { DataRow, ListQuery, Selection, Values } from './model/Backend.js';
export type { EntityInfo } from './model/EntityInfo.js';
export type { Filter } from './query/filter.js';

export { EntityDetail, type EntityDetailProps } from './screens/detail/EntityDetail.js';
export { EntityAdmin, type EntityAdminProps } from './screens/EntityAdmin.js';
export { EntityProvider, type EntityProviderProps } from './screens/EntityProvider.js';
export { EntityList, type EntityListProps } from './screens/list/EntityList.js';
export { SecuredPage } from './screens/SecuredPage.js';
export type { ListStore } from './state/list/ListStore.js';
export { useCurrentList } from './state/list/useCurrentList.js';
export { useEntityList, type EntityListOptions } from './state/list/useEntityList.js';

export { Can } from './components/Can.js';
export { Button, type ButtonProps } from './components/Button.js';
export { PageHeader } from './components/PageHeader.js';
export {
  customise,
  type BulkAction,
  type CellProps,
  type CustomDisplayType,
  type CustomInputProps,
  type CustomPage,
  type Customisation,
  type RowAction,
} from './state/customisation.js';
export type { Messages } from './state/messages/en.js';
export { useText } from './state/messages/useText.js';

export { Checkbox } from './components/inputs/Checkbox.js';
export { DatePicker, DateTimePicker, TimePicker } from './components/inputs/datePickers.js';
export { DisplayField } from './components/inputs/DisplayField.js';
export { EnumCombobox } from './components/inputs/EnumCombobox.js';
export { EnumListField } from './components/inputs/EnumListField.js';
export { FileUpload } from './components/inputs/FileUpload.js';
export { GroupsField } from './components/inputs/GroupsField.js';
export { ImageField } from './components/inputs/ImageField.js';
export { JsonField } from './components/inputs/JsonField.js';
export { ListField } from './components/inputs/ListField.js';
export { PasswordField } from './components/inputs/PasswordField.js';
export { ReferenceCombobox } from './components/inputs/ReferenceCombobox.js';
export { ReferenceMultiCombobox } from './components/inputs/ReferenceMultiCombobox.js';
export { TextArea } from './components/inputs/TextArea.js';
export { TextField } from './components/inputs/TextField.js';
export type { InputProps } from './components/inputs/useInput.js';
export { EntityForm, type EntityFormProps } from './screens/form/EntityForm.js';
export type { FormStore } from './state/form/FormStore.js';
export { useEntityForm } from './state/form/useEntityForm.js';
