import { compareDigits, exactDigits } from '../../../../src/model/fieldTypes/digits.js';
import { problem } from '../../../../src/model/problems.js';
import type { Problem } from '../../../../src/query/EntityError.js';
import type { CatalogColumn } from '../catalog/Catalog.js';

export function checkRange(value: unknown, min: string, max: string): Problem | undefined {
  const digits = exactDigits(value) ?? '0';
  if (compareDigits(digits, min) < 0) return problem('problem.min', { min });
  return compareDigits(digits, max) > 0 ? problem('problem.max', { max }) : undefined;
}

/** A column such as `numeric(5, 2)` would round further places without a word. */
export function checkDigits({ precision, scale = 0 }: CatalogColumn, value: unknown): Problem | undefined {
  if (precision === undefined || scale < 0 || scale > precision) return undefined;
  const [, fraction = ''] = (exactDigits(value) ?? '').split('.');
  if (fraction.replace(/0+$/, '').length > scale)
    return scale > 0 ? problem('problem.places', { max: scale }) : problem('problem.integer');
  const max = exactDigits(`${'9'.repeat(precision)}e-${scale}`);
  return max === undefined ? undefined : checkRange(value, `-${max}`, max);
}

export const checkLength = ({ maxLength: max }: CatalogColumn, value: unknown): Problem | undefined =>
  max !== undefined && Array.from(String(value)).length > max
    ? problem('problem.tooLong', { max })
    : undefined;
