export * from './model/index.js';

export type { DataSource, Session, User } from './data/DataSource.js';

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
