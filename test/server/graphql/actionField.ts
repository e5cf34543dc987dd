import { GraphQLID, GraphQLInputObjectType } from 'graphql';
import { upperFirst } from '../../../src/model/naming.js';
import type { ActionInfo } from '../../../src/model/parseActions.js';
import { inputFieldsOf } from '../service/actions/readInput.js';
import { runAction } from '../service/actions/runAction.js';
import { describeField } from './descriptions.js';
import type { EntityTypes, Field } from './EntityTypes.js';
import { planRows } from './planSelection.js';
import { listOf, typed } from './sharedTypes.js';
import { mutationNameOf } from './typeNames.js';

function inputType(types: EntityTypes, action: ActionInfo): GraphQLInputObjectType {
  const fields = inputFieldsOf(action.input).map(
    (field) => [field.name, { type: types.typeOf(field, true), description: describeField(field) }] as const,
  );
  return new GraphQLInputObjectType({
    name: `${upperFirst(mutationNameOf(action))}Input`,
    fields: Object.fromEntries(fields),
  });
}

/** The mutation of one action, such as `shipOrder(ids, input)`. */
export function actionField(types: EntityTypes, action: ActionInfo): Field {
  const { entity, name, label, input } = action;
  return {
    description: label,
    type: listOf(types.row),
    args: { ...typed({ ids: listOf(GraphQLID) }), ...(input && typed({ input: inputType(types, action) })) },
    resolve: (_root, args: { ids: unknown[]; input?: unknown }, { scope }, info) =>
      runAction(scope, planRows(scope, entity, info.fieldNodes, info), name, args.ids, args.input),
  };
}
