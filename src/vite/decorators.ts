import { transform } from 'esbuild';
import { classOptionsOf } from './classOptionsOf.js';

/** The part of Vite's plugin interface that is used, so that this entry point needs no types of Vite's. */
interface DecoratorsPlugin {
  name: string;
  enforce: 'pre';
  transform(code: string, id: string): Promise<{ code: string; map: string } | null>;
}

/** An `@` and a name where a decorator can stand. A comment that matches only costs a needless transform. */
const DECORATOR = /(?:^|[{};(=>[,:]|\b(?:export|default|return)|\*\/)[ \t\uFEFF]*@[A-Za-z_$(]/m;

/**
 * Lowers decorators, which Vite 8 passes on to browsers that cannot run them. A project's
 * `experimentalDecorators` and `useDefineForClassFields` are respected. It serves Vitest and Storybook too.
 *
 * @example
 * export default defineConfig({ plugins: [decorators(), react()] });
 */
export function decorators(): DecoratorsPlugin {
  return {
    name: 'entity-admin:decorators',
    enforce: 'pre',
    async transform(code, id) {
      const [file = '', query = ''] = id.split('?');
      const extension = /\.[cm]?([jt]sx?)$/.exec(file)?.[1] as 'js' | 'jsx' | 'ts' | 'tsx' | undefined;
      const isSource =
        !file.startsWith('\0') && !file.includes('/node_modules/') && !/\b(raw|url)\b/.test(query);
      if (!extension || !isSource || !DECORATOR.test(code)) return null;
      const compilerOptions = classOptionsOf(file);
      // Vite lowers legacy decorators itself, and unlike esbuild it can emit their metadata.
      if (compilerOptions.experimentalDecorators && compilerOptions.emitDecoratorMetadata) return null;
      const options = {
        loader: extension,
        target: 'es2022',
        jsx: 'preserve',
        sourcefile: file,
        sourcemap: true,
      } as const;
      return transform(code, { ...options, tsconfigRaw: { compilerOptions } });
    },
  };
}
