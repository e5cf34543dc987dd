import { NAME, NAME_RULE } from '../../../src/model/naming.js';

export function checkName(name: string): void {
  if (typeof name !== 'string' || !NAME.test(name))
    throw new Error(`The name "${name}" must be ${NAME_RULE}.`);
}
