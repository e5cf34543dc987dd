import type { AnyModel } from '../../../model/Model.js';

/** For each row that was added to a table empty, a test of whether it still is. Its inputs then show no errors. */
export const blankRows = new WeakMap<AnyModel, () => boolean>();

export const isBlankRow = (model: AnyModel): boolean => blankRows.get(model)?.() === true;
