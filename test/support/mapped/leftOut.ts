/** The suites that the `mapped` projects run. */
export const MAPPED_SUITES = [
  'test/protocol/conformance/*.test.ts',
  'test/protocol/{dataSourceConformance,import,importRoute,export,liveUpdates}.test.ts',
  'test/security/*.test.ts',
];

/** The files among them that they leave out, each with the reason. */
export const FILES_LEFT_OUT: Record<string, string> = {
  'test/protocol/conformance/staticDir.test.ts': 'It serves files, and reads no table.',
  'test/protocol/conformance/neighbours.test.ts': 'It is about HTTP headers and cookies.',
  'test/protocol/conformance/disconnect.test.ts': 'It is about sockets that close.',
  'test/protocol/conformance/signIn.test.ts':
    'It is about cookies and tokens. test/security/signIn.test.ts covers the table of users.',
  'test/protocol/conformance/startUp.test.ts':
    'It is about the tables that the server makes, and about options that stop it before a database exists.',
  'test/security/warnings.test.ts': 'Its warnings follow from the rules alone.',
};

/** By file, the single tests that they report as skipped: how the full name starts, and the reason. */
export const TESTS_LEFT_OUT: Record<string, Record<string, string>> = {
  'test/protocol/conformance/tables.test.ts': {
    'the database > ': 'This is about the tables that the server makes.',
  },
  'test/protocol/dataSourceConformance.test.ts': {
    'the data source on a server with':
      'It tests the client with older servers, and the reference server covers the same SQL.',
  },
};
