import { createContext } from 'react';
import type { Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';

/** A picker's wish for a record that does not exist yet. */
export interface RecordRequest {
  entity: EntityInfo;
  /** What the user had searched for. */
  text: string;
  /** What the picker's `where` demands of it. */
  values?: Values;
  onCreated: (model: AnyModel) => void;
}

/** Given by a form, which can open another in a dialog. Elsewhere, pickers do not offer to create. */
export const CreateRecordContext = createContext<((request: RecordRequest) => void) | undefined>(undefined);
