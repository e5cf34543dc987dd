import type { EntityInfo } from '../EntityInfo.js';
import { isInline } from './isInline.js';

/** Throws where `displayType: 'rows'` has an `orderField` that cannot number the rows. */
export function checkRows({ relations }: EntityInfo): void {
  for (const { entity, name, target, crud } of relations.filter(isInline)) {
    const orderField = crud?.inputProps?.orderField as string | undefined;
    const field = target.storedFields.find((each) => each.name === orderField);
    if (orderField !== undefined && (!field?.type.isNumeric || field.isSystem || field.reference))
      throw entity.mistake(
        name,
        `needs its orderField "${orderField}" to be a number attribute of ${target.name}`,
      );
  }
}
