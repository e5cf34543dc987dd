import { GraphQLError, parse, type DocumentNode } from 'graphql';
import { overLimit } from '../errors.js';

const MOST_TOKENS = 100_000;

const tooLong = () => overLimit(`A query may have at most ${MOST_TOKENS} tokens. Pass data in variables.`);

/** Parses a document unless it is too long or too deep. `tokens` includes its comments. */
export function parseDocument(query: string): { document: DocumentNode; tokens: number } {
  // GraphQL keeps a token for each comment, but does not count it.
  let comments = 0;
  for (const _ of query.matchAll(/#[^\n\r]*/g)) if (++comments > MOST_TOKENS) throw tooLong();
  try {
    const document = parse(query, { maxTokens: MOST_TOKENS });
    return { document, tokens: (document.tokenCount ?? 0) + comments };
  } catch (error) {
    if (error instanceof RangeError) throw overLimit('The query is nested too deeply.');
    throw error instanceof GraphQLError && error.message.includes(`${MOST_TOKENS} tokens`)
      ? tooLong()
      : error;
  }
}
