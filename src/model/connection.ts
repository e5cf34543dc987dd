import type { Backend } from './Backend.js';

const connections: { backend: Backend }[] = [];

/** Makes models use a backend until the returned function is called. The latest one that is left counts. */
export function attachBackend(backend: Backend): () => void {
  const connection = { backend };
  connections.push(connection);
  return () => {
    const at = connections.indexOf(connection);
    if (at >= 0) connections.splice(at, 1);
  };
}

export function currentBackend(): Backend {
  const connection = connections.at(-1);
  if (!connection) {
    throw new Error(
      'Models have no connection. Render <EntityAdmin> or <EntityProvider>, or call connect({ url }) first.',
    );
  }
  return connection.backend;
}
