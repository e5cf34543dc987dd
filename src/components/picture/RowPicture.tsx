import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { Picture } from './Picture.js';

/** The thumbnail of a row's first image field. A row without an image keeps the room, so that names line up. */
export function RowPicture({ row }: { row: AnyModel }) {
  const state = stateOf(row);
  const field = state.entity.fields.find(({ isImage }) => isImage);
  if (!field) return null;
  const value = state.get(field.name);
  // The row's name follows, and is all that there is to read out.
  return (
    <span className="ea-row-picture" aria-hidden>
      {value ? <Picture field={field} value={value} /> : <span className="ea-picture" />}
    </span>
  );
}
