import { lazyComponent } from '../../components/lazyComponent.js';

// None of these is needed to show a list, so each is fetched when it is first opened.
export const ActionDialog = lazyComponent(
  'part',
  async () => (await import('../actions/ActionDialog.js')).ActionDialog,
);
export const SelectionActions = lazyComponent(
  'part',
  async () => (await import('./SelectionActions.js')).SelectionActions,
);
export const BulkDeleteDialog = lazyComponent(
  'part',
  async () => (await import('./BulkDeleteDialog.js')).BulkDeleteDialog,
);
export const BulkEditDialog = lazyComponent(
  'part',
  async () => (await import('./BulkEditDialog.js')).BulkEditDialog,
);
export const ColumnChooser = lazyComponent(
  'part',
  async () => (await import('./ColumnChooser.js')).ColumnChooser,
);
export const RowMenu = lazyComponent('part', async () => (await import('./RowMenu.js')).RowMenu);
export const ExportDialog = lazyComponent(
  'part',
  async () => (await import('../sheets/ExportDialog.js')).ExportDialog,
);
export const FilterEditor = lazyComponent(
  'part',
  async () => (await import('./FilterEditor.js')).FilterEditor,
);
export const ImportDialog = lazyComponent(
  'part',
  async () => (await import('../sheets/ImportDialog.js')).ImportDialog,
);
export const SavedViews = lazyComponent('part', async () => (await import('./SavedViews.js')).SavedViews);
