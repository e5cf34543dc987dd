import { parse, type DocumentNode } from 'graphql';

/** Enough for every screen of a large app. Batches of many sizes would otherwise grow the cache for good. */
const MOST_DOCUMENTS = 500;
const documents = new Map<string, DocumentNode>();

/** An operation for a host's links, which may read and rewrite any part of it. */
export function parseDocument(text: string): DocumentNode {
  let document = documents.get(text);
  if (!document) {
    if (documents.size >= MOST_DOCUMENTS) documents.clear();
    documents.set(text, (document = parse(text, { noLocation: true })));
  }
  return document;
}
