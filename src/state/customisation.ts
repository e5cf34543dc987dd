import type { ComponentType, ReactNode } from 'react';
import type { AnyModel, ModelClass } from '../model/Model.js';
import type { DataKey } from '../query/condition.js';

/** What a cell, or the view of a display type, is given. */
export interface CellProps<T extends AnyModel = AnyModel> {
  model: T;
  modelProperty: string;
  value: unknown;
}

/** What a replaced input is given. The library's own inputs take the same, so it can be spread onto one. */
export interface CustomInputProps<T extends AnyModel = AnyModel> {
  model: T;
  modelProperty: string;
  label: string;
  help?: string;
  /** To be called after a change. It runs the field's own `onAfterChange`. */
  onAfterChange?: () => unknown;
}

/** What an action is given beside its rows. */
export interface ActionContext {
  /** Shows a short message. */
  notify: (message: string) => void;
  /** For an action with an `input`: an instance of that class, with what the user entered. It has been validated. */
  input?: AnyModel & Record<string, unknown>;
}

interface CustomAction {
  label: string;
  /** The right that the user needs on a row. Default: `read`. */
  requires?: 'read' | 'update' | 'delete';
  /** Shows the action only to members of one of these groups. */
  groups?: readonly string[];
  /** A model without `@entity`, whose fields a dialog asks for first. What `run` throws is shown in that dialog. */
  input?: ModelClass;
}

/** An entry in a row's menu and on its detail page. The screen reloads afterwards, and shows what `run` throws. */
export interface RowAction<T extends AnyModel = AnyModel> extends CustomAction {
  isAvailable?(model: T): boolean;
  run(model: T, context: ActionContext): unknown;
}

/** A button for the selected rows. `run` gets those of them on which the user has the required right. */
export interface BulkAction<T extends AnyModel = AnyModel> extends CustomAction {
  run(ids: T['id'][], context: ActionContext): unknown;
}

/** How one entity's screens differ from those that its model gives. */
export interface EntityCustomisation<T extends AnyModel = AnyModel> {
  /** By field: what shows its value in the list and on the detail page. */
  cells?: { [Name in DataKey<T>]?: ComponentType<CellProps<T>> };
  /** By field: its input in forms. */
  inputs?: { [Name in DataKey<T>]?: ComponentType<CustomInputProps<T>> };
  /** Replaces the list's toolbar. `children` is the usual one, and `useCurrentList()` gives the list. */
  toolbar?: ComponentType<{ children: ReactNode }>;
  screens?: {
    list?: ComponentType;
    detail?: ComponentType<{ id: T['id'] }>;
    create?: ComponentType;
    edit?: ComponentType<{ id: T['id'] }>;
  };
  rowActions?: readonly RowAction<T>[];
  bulkActions?: readonly BulkAction<T>[];
  /** Default: true, except for the join entity of a many-to-many relation. */
  isInMenu?: boolean;
  /** Shown in the menu and on the home page. */
  icon?: ReactNode;
}

/** An entity's customisation, with the types of its model taken off. */
export interface Customisation extends Omit<EntityCustomisation, 'cells' | 'inputs'> {
  model: ModelClass;
  cells?: Readonly<Record<string, ComponentType<CellProps> | undefined>>;
  inputs?: Readonly<Record<string, ComponentType<CustomInputProps> | undefined>>;
}

/** What an app's own `displayType` looks like. A part that is left out follows from the field's type. */
export interface CustomDisplayType {
  view?: ComponentType<CellProps>;
  input?: ComponentType<CustomInputProps>;
}

/** A page of the app's own inside the admin. */
export interface CustomPage {
  /** A route path below the admin's own, such as `reports` or `reports/:year`. */
  path: string;
  element: ReactNode;
  /** Its entry in the menu. A page without a label has none. */
  label?: string;
  icon?: ReactNode;
  /** Anyone else gets no menu entry, and the 404 page. */
  groups?: readonly string[];
}

/**
 * Changes one entity's screens, with its field names checked by the compiler.
 *
 * @example
 * const projects = customise(Project, { cells: { progress: ProgressBar } });
 * <EntityAdmin models={models} customisations={[projects]} />
 */
export function customise<T extends AnyModel>(
  model: ModelClass<T>,
  customisation: NoInfer<EntityCustomisation<T>>,
): Customisation {
  return { ...customisation, model } as Customisation;
}
