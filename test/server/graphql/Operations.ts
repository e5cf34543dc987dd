import {
  execute,
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
  specifiedRules,
  validate,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLSchema,
} from 'graphql';
import { EntityError } from '../../../src/query/EntityError.js';
import type { Core } from '../Core.js';
import { extensionsOf, overLimit, safeError } from '../errors.js';
import { RecentCache } from '../RecentCache.js';
import { tooMuchData } from '../service/Meter.js';
import { weigh } from '../service/weigh.js';
import { buildSchema } from './buildSchema.js';
import { checkDocumentSize, checkJsonDepth } from './checkSize.js';
import { compileOperation, MOST_VARIABLE_ERRORS, type Executor } from './compileOperation.js';
import type { Context } from './Context.js';
import { exactNumbersRule } from './exactNumbersRule.js';
import { filterVariablesOf } from './filterVariables.js';
import { parseDocument } from './parseDocument.js';
import { weighUse, type ArgumentUse } from './weighArguments.js';

export interface OperationRequest {
  query: string;
  variables?: Readonly<Record<string, unknown>> | null | undefined;
  operationName?: string | null | undefined;
}

interface Checked {
  document: DocumentNode;
  errors: readonly GraphQLError[];
  tokens: number;
  use: ArgumentUse;
  adjust: ReturnType<typeof filterVariablesOf>;
}

/** Longer documents carry their data inline, and seldom come again. */
const LONGEST_KEPT = 20_000;
/** A parsed token is large beside its text. */
const BYTES_OF_TOKEN = 80;
const MOST_KEPT_TOKENS = 1000;
/** GraphQL's own messages quote whole values. */
const LONGEST_MESSAGE = 2000;
const RULES = [...specifiedRules, exactNumbersRule];

const isSmall = ({ tokens }: Checked) => tokens <= MOST_KEPT_TOKENS;

const shortened = (message: string) =>
  message.length > LONGEST_MESSAGE
    ? `${message.slice(0, LONGEST_MESSAGE / 2)} … ${message.slice(-LONGEST_MESSAGE / 2)}`
    : message;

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
      const { document, errors, tokens, use, adjust } =
        query.length > LONGEST_KEPT
          ? this.check(query)
          : this.documents.get(query, () => this.check(query), isSmall);
      if (errors.length > 0) return errors;
      checkJsonDepth(variables, this.core.limits);
      const bytes = tokens * BYTES_OF_TOKEN + weighUse(use, variables ?? {}, this.core.limits.dataBytes);
      context.scope.circumstances.meter?.receive(bytes);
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
    const result = await (compiled ?? execute)({
      ...args,
      options: { maxCoercionErrors: MOST_VARIABLE_ERRORS },
    });
    return this.limited(result, args);
  };

  /** Rows are weighed as they are read. This also counts long aliases and what the app's own resolvers give. */
  limited(result: ExecutionResult, { document, operationName }: ExecutionArgs): ExecutionResult {
    const { limits } = this.core;
    if (weigh(result.data, limits.dataBytes) <= limits.dataBytes) return result;
    const isStored = getOperationAST(document, operationName)?.operation === OperationTypeNode.MUTATION;
    const originalError = isStored
      ? overLimit(`The mutation has run, but its answer would have more than ${limits.dataBytes} bytes.`)
      : tooMuchData(limits);
    return { data: null, errors: [new GraphQLError(originalError.message, { originalError })] };
  }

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
      return new GraphQLError(shortened(located.message), {
        ...place,
        extensions: { code: 'BAD_QUERY', ...located.extensions },
      });
    }
    const safe = safeError(cause, this.core.onError);
    return new GraphQLError(safe.message, { ...place, extensions: extensionsOf(safe) });
  };

  private check(query: string): Checked {
    const { document, tokens } = parseDocument(query);
    const use = checkDocumentSize(document, this.core.limits);
    return {
      document,
      errors: validate(this.schema, document, RULES, { maxErrors: 20 }),
      tokens,
      use,
      adjust: filterVariablesOf(document),
    };
  }
}

/** An error as the app's own code should catch it: the service's refusal, or whatever a resolver threw. */
export function toThrown({ originalError, path, message, extensions }: GraphQLError): Error {
  if (path && originalError) return originalError;
  return new EntityError(extensions.code === 'LIMIT_EXCEEDED' ? 'LIMIT_EXCEEDED' : 'BAD_QUERY', message);
}
