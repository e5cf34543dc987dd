import { build, type Metafile } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The bundle is published, so the licences of what is in it have to go along. */
function licencesOf({ inputs }: Metafile, root: string): string {
  const folders = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  const notices = [...new Set(folders)].toSorted().map((folder) => {
    const read = (file: string) => readFileSync(join(root, folder, file), 'utf8');
    const { name, license } = JSON.parse(read('package.json')) as { name: string; license: string };
    const texts = readdirSync(join(root, folder)).filter((file) => /^licen[cs]e/i.test(file));
    return [`${name} (${license})`, ...texts.map(read)].join('\n\n');
  });
  return notices.join('\n\n----\n\n');
}

/** The files of the GraphiQL page, by name. It needs this repository and its development packages. */
export async function bundleGraphiql(): Promise<Map<string, Uint8Array>> {
  const root = fileURLToPath(new URL('../../..', import.meta.url));
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['scripts/graphiql/graphiql.tsx', 'scripts/graphiql/signIn.ts'],
    outdir: 'assets',
    write: false,
    bundle: true,
    minify: true,
    metafile: true,
    jsx: 'automatic',
    legalComments: 'none',
    banner: { js: '/* The licences are in licences.txt, beside this file. */' },
    define: { 'process.env.NODE_ENV': '"production"' },
    logLevel: 'error',
  });
  return new Map([
    ...outputFiles.map(({ path, contents }) => [basename(path), contents] as const),
    ['licences.txt', Buffer.from(licencesOf(metafile, root))],
  ]);
}
