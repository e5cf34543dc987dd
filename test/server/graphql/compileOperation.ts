import {
  BREAK,
  getArgumentValues,
  getOperationAST,
  getVariableValues,
  Kind,
  locatedError,
  OperationTypeNode,
  visit,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type FieldNode,
  type GraphQLError,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql';
import type { Values } from '../../../src/model/Backend.js';
import { compileSelection, groupFields, NotCompilable } from './compileSelection.js';

export type Executor = (args: ExecutionArgs) => Promise<ExecutionResult>;

/** Each such error holds a copy of the value. */
export const MOST_VARIABLE_ERRORS = 10;

function hasDirectives(document: DocumentNode): boolean {
  let found = false;
  visit(document, { Directive: () => ((found = true), BREAK) });
  return found;
}

function compile(schema: GraphQLSchema, document: DocumentNode): Executor {
  const operation = getOperationAST(document);
  const root = operation && schema.getRootType(operation.operation);
  if (
    !operation ||
    !root ||
    operation.operation === OperationTypeNode.SUBSCRIPTION ||
    hasDirectives(document)
  )
    throw new NotCompilable();
  const fragments = Object.fromEntries(
    document.definitions.flatMap((node) =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [],
    ),
  );
  const fields = [...groupFields([operation], fragments)].map(([key, fieldNodes]) => {
    const [node] = fieldNodes as [FieldNode];
    const definition = root.getFields()[node.name.value];
    if (!definition?.resolve || definition.extensions.isCustom) throw new NotCompilable();
    return {
      key,
      node,
      fieldNodes,
      definition,
      resolve: definition.resolve,
      complete: compileSelection(definition.type, fieldNodes, fragments),
    };
  });

  return async ({ variableValues: given, contextValue }) => {
    const { coerced: variableValues, errors: refused } = getVariableValues(
      schema,
      operation.variableDefinitions ?? [],
      given ?? {},
      { maxErrors: MOST_VARIABLE_ERRORS },
    );
    if (refused) return { errors: refused };
    const data: Values = {};
    const errors: GraphQLError[] = [];
    const run = async ({ key, node, fieldNodes, definition, resolve, complete }: (typeof fields)[number]) => {
      data[key] = null;
      try {
        // All that the generated resolvers read of it.
        const info = { schema, fieldNodes, fragments, variableValues } as unknown as GraphQLResolveInfo;
        data[key] = complete(
          await resolve(undefined, getArgumentValues(definition, node, variableValues), contextValue, info),
          variableValues,
        );
      } catch (error) {
        errors.push(locatedError(error, fieldNodes, [key]));
      }
    };
    if (operation.operation === OperationTypeNode.QUERY) await Promise.all(fields.map(run));
    else for (const field of fields) await run(field);
    return errors.length > 0 ? { errors, data } : { data };
  };
}

/**
 * A quicker executor for a valid document with one operation, no directives and only generated fields. Their rows are
 * loaded whole at the root, so nothing below it has to wait. Undefined for any other document.
 */
export function compileOperation(schema: GraphQLSchema, document: DocumentNode): Executor | undefined {
  try {
    return compile(schema, document);
  } catch (error) {
    if (error instanceof NotCompilable) return undefined;
    throw error;
  }
}
