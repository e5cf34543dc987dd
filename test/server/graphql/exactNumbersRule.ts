import {
  getNamedType,
  GraphQLError,
  type FloatValueNode,
  type IntValueNode,
  type ValidationRule,
} from 'graphql';
import { fieldTypes } from '../../../src/model/fieldTypes/index.js';
import { roundedNumber } from '../errors.js';

/** These take a number's digits as they are written, or refuse it themselves. */
const EXACT_TYPES = ['ID', 'Int', 'String'];

/** Refuses a number in a document that would be rounded on its way to a resolver. */
export const exactNumbersRule: ValidationRule = (context) => {
  function check(node: IntValueNode | FloatValueNode): void {
    const type = getNamedType(context.getInputType());
    if (type?.extensions.isExact || EXACT_TYPES.includes(type?.name ?? '')) return;
    if (fieldTypes.float.coerce(node.value) !== undefined) return;
    const originalError = roundedNumber(node.value);
    context.reportError(new GraphQLError(originalError.message, { nodes: node, originalError }));
  }
  return { IntValue: check, FloatValue: check };
};
