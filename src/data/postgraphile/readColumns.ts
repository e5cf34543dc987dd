import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { RESERVED } from '../../model/reservedNames.js';
import { stampNamed } from '../stampNamed.js';
import type { Column, Table } from './Table.js';

/** PostGraphile's own scalars. Any other stands for a domain, and the schema does not say over what. */
const BUILT_IN =
  /^(String|Int|Float|Boolean|BigInt|BigFloat|BitString|Date|Date[tT]ime|Time|JSON|Json|UUID|Uuid|KeyValueHash|(Internet|Cidr|Mac)Address8?|Reg(Proc|Procedure|Oper|Operator|Class|Type|Role|Namespace|Config|Dictionary))$/;

function stampOf(name: string, scalar: string): Column['stamp'] {
  // A day such as `creation_date` may well be a fact that someone types.
  const isDayStamp = scalar === 'Date' && /^(cre|upd)atedOn$/.test(name);
  if (!isDayStamp && !/^Date[tT]ime$/.test(scalar)) return undefined;
  return stampNamed(name);
}

/** The operators of a domain are those of its base type, which gives text and `jsonb` away. */
function scalarOf(name: string, isDomain: boolean, operators: Column['operators']): string {
  if (isDomain && operators?.has('like')) return 'String';
  if (isDomain && operators?.has('containsKey')) return operators.has('lessThan') ? 'JSON' : 'KeyValueHash';
  return name === 'Json' || name === 'Uuid' ? name.toUpperCase() : name;
}

/** The input types that say what can be done with a table's columns. */
interface Inputs {
  settable: GraphQLInputField[];
  filter: GraphQLInputObjectType | undefined;
  condition: GraphQLInputObjectType | undefined;
}

export function readColumns(
  schema: GraphQLSchema,
  type: GraphQLObjectType,
  { settable, filter, condition }: Inputs,
  unmapped: Table['unmapped'],
): Column[] {
  // Only the scalar's description tells whether the option `dynamicJson` is set.
  const json = schema.getType('JSON') ?? schema.getType('Json');
  const hasJsonAsText = /encoded in the JSON format/.test(json?.description ?? '');
  return Object.values(type.getFields()).flatMap((field): Column | [] => {
    const { name } = field;
    const named = getNamedType(field.type);
    // The only ID is the global one that PostGraphile adds.
    if (named.name === 'ID') return [];
    const needsArguments = field.args.some(isRequiredArgument);
    if (needsArguments || !isLeafType(named)) {
      unmapped.set(name, needsArguments ? 'it needs arguments' : `no field type holds ${named.name}`);
      return [];
    }
    const inputs = settable.filter((input) => input.name === name);
    const isRequired = inputs.some((input) => isNonNullType(input.type));
    const isStamp = ['created', 'modified'].includes(name) && named.name === 'Datetime' && !isRequired;
    const isTaken = !isStamp && (RESERVED.test(name) || /^(id|created|modified|owner)$/i.test(name));
    const tests = getNamedType(filter?.getFields()[name]?.type);
    const operators = isInputObjectType(tests) ? new Set(Object.keys(tests.getFields())) : undefined;
    const isDomain = !isEnumType(named) && !BUILT_IN.test(named.name);
    const isInCondition = condition?.getFields()[name] !== undefined;
    const isList = isListType(getNullableType(field.type));
    return {
      name,
      attribute: isTaken ? `${name.replace(/^_+/, 'x')}Value` : name,
      description: field.description ?? undefined,
      type: named,
      scalar: scalarOf(named.name, isDomain, operators),
      isDomain,
      isList,
      hasJsonAsText,
      operators,
      isInCondition,
      isOpaque: filter !== undefined && isInCondition && !operators,
      isRequired,
      isNullable: !isNonNullType(field.type),
      isWritable: inputs.length > 0,
      stamp: isList || inputs.length === 0 ? undefined : stampOf(name, named.name),
    };
  });
}
