import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('../..', import.meta.url));
const { config } = ts.readConfigFile(`${root}tsconfig.json`, (path) => ts.sys.readFile(path));
const { options: projectOptions } = ts.parseJsonConfigFileContent(config, ts.sys, root);

/** Parsing the standard library takes most of a small program's time. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Compiles files with this project's settings, so that `entity-admin` means its source. */
export function compile(files: string[], overrides: ts.CompilerOptions = {}) {
  const options = { ...projectOptions, noEmit: false, types: [], ...overrides };
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram(files, options, {
    ...host,
    getSourceFile(path, version) {
      if (!parsed.has(path)) parsed.set(path, host.getSourceFile(path, version));
      return parsed.get(path);
    },
  });
  const sources = files.map((file) => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`There is no file ${file}.`);
    return source;
  });
  return {
    /** The errors in the given files themselves, one line each. */
    errors: (): string[] =>
      sources
        .flatMap((source) => [
          ...program.getSyntacticDiagnostics(source),
          ...program.getSemanticDiagnostics(source),
        ])
        .map((diagnostic) => ts.formatDiagnostic(diagnostic, host).trim()),
    /** The JavaScript of the given files, by file name. */
    emit(): Map<string, string> {
      const output = new Map<string, string>();
      for (const source of sources) program.emit(source, (path, text) => output.set(basename(path), text));
      return output;
    },
  };
}
