import {
  execute,
  getOperationAST,
  GraphQLError,
  parse,
  validate,
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLSchema,
} from 'graphql';
import { EntityError } from '../../../src/query/EntityError.js';
import type { Core } from '../Core.js';
import { extensionsOf, overLimit, safeError } from '../errors.js';
import { RecentCache } from '../RecentCache.js';
import { buildSchema } from './buildSchema.js';
import { checkDocumentSize, checkJsonDepth } from './checkSize.js';
import { compileOperation, type Executor } from './compileOperation.js';
import type { Context } from './Context.js';
import { filterVariablesOf } from './filterVariables.js';

export interface OperationRequest {
  query: string;
  variables?: Readonly<Record<string, unknown>> | null | undefined;
  operationName?: string | null | undefined;
}

interface Checked {
  document: DocumentNode;
  errors: readonly GraphQLError[];
  adjust: ReturnType<typeof filterVariablesOf>;
}

const MOST_TOKENS = 100_000;
/** Longer documents carry their data inline, and seldom come again. */
const LONGEST_KEPT = 20_000;

/** Turns requests from any door into something that GraphQL can run, and its errors into what may leave the server. */
export class Operations {
  readonly schema: GraphQLSchema;
  private readonly documents = new RecentCache<Checked>(300);
  private readonly executors = new WeakMap<DocumentNode, Executor | undefined>();

  constructor(private readonly core: Core) {
    this.schema = buildSchema(core);
  }

  prepare(
    { query, variables, operationName }: OperationRequest,
    context: Context,
  ): ExecutionArgs | readonly GraphQLError[] {
    try {
      const { document, errors, adjust } =
        query.length > LONGEST_KEPT ? this.check(query) : this.documents.get(query, () => this.check(query));
      if (errors.length > 0) return errors;
      checkJsonDepth(variables, this.core.limits);
      return {
        schema: this.schema,
        document,
        variableValues: variables && adjust(variables),
        operationName,
        contextValue: context,
      };
    } catch (error) {
      return [this.present(error)];
    }
  }

  /** Runs a query or mutation that `prepare` gave. */
  readonly execute: Executor = async (args) => {
    const { document, operationName } = args;
    if (!this.executors.has(document)) this.executors.set(document, compileOperation(this.schema, document));
    const compiled = getOperationAST(document, operationName) && this.executors.get(document);
    return (compiled ?? execute)(args);
  };

  /** Gives every error a code, and lets no message out but those that were written for clients. */
  readonly present = (error: unknown): GraphQLError => {
    const located = error instanceof GraphQLError ? error : undefined;
    const cause = located ? located.originalError : error;
    const place = {
      nodes: located?.nodes,
      source: located?.source,
      positions: located?.positions,
      path: located?.path,
    };
    // GraphQL's own finding about the request, or what a resolver threw as a GraphQLError on purpose.
    if (located && (!cause || cause instanceof GraphQLError)) {
      return new GraphQLError(located.message, {
        ...place,
        extensions: { code: 'BAD_QUERY', ...located.extensions },
      });
    }
    const safe = safeError(cause, this.core.onError);
    return new GraphQLError(safe.message, { ...place, extensions: extensionsOf(safe) });
  };

  private check(query: string): Checked {
    const document = this.parse(query);
    checkDocumentSize(document, this.core.limits);
    return {
      document,
      errors: validate(this.schema, document, undefined, { maxErrors: 20 }),
      adjust: filterVariablesOf(document),
    };
  }

  private parse(query: string): DocumentNode {
    try {
      return parse(query, { maxTokens: MOST_TOKENS });
    } catch (error) {
      if (error instanceof RangeError) throw overLimit('The query is nested too deeply.');
      const isTooLong = error instanceof GraphQLError && error.message.includes(`${MOST_TOKENS} tokens`);
      throw isTooLong
        ? overLimit(`A query may have at most ${MOST_TOKENS} tokens. Pass data in variables.`)
        : error;
    }
  }
}

/** An error as the app's own code should catch it: the service's refusal, or whatever a resolver threw. */
export function toThrown({ originalError, path, message, extensions }: GraphQLError): Error {
  if (path && originalError) return originalError;
  return new EntityError(extensions.code === 'LIMIT_EXCEEDED' ? 'LIMIT_EXCEEDED' : 'BAD_QUERY', message);
}
