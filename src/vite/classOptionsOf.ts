import { createFilesMatcher, getTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import { dirname, join, resolve } from 'node:path';

interface ClassOptions {
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
  useDefineForClassFields?: boolean;
  verbatimModuleSyntax?: boolean;
}

/** Vite's templates keep their options in a project that tsconfig.json only refers to. */
function projectOf(file: string): TsConfigResult | undefined {
  const root = getTsconfig(dirname(file));
  if (!root) return undefined;
  const referenced = (root.config.references ?? []).map((reference) => {
    const target = resolve(dirname(root.path), reference.path);
    const path = target.endsWith('.json') ? target : join(target, 'tsconfig.json');
    return { path, config: parseTsconfig(path) };
  });
  return referenced.find((project) => createFilesMatcher(project)(file)) ?? root;
}

/** The compiler options that decide what a decorated class in this file means. */
export function classOptionsOf(file: string): ClassOptions {
  const {
    experimentalDecorators,
    emitDecoratorMetadata,
    useDefineForClassFields,
    verbatimModuleSyntax,
    target,
  } = projectOf(file)?.config.compilerOptions ?? {};
  const assignsFields = target !== undefined && /^es([356]|201\d|202[01])$/i.test(target);
  return {
    experimentalDecorators,
    emitDecoratorMetadata,
    useDefineForClassFields: useDefineForClassFields ?? !assignsFields,
    verbatimModuleSyntax,
  };
}
