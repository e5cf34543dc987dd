import { spawn } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage, signIn } from '../support/browser.js';
import { locked, NewApp } from './NewApp.js';

const { repository, tarball } = inject('packed');
const manifest = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
const TOOLS = [
  'vite',
  '@vitejs/plugin-react',
  'typescript',
  '@types/react',
  '@types/react-dom',
  '@types/node',
];
const START_SERVER =
  "await (await import('entity-admin/server')).createServer({ models: [], database: ':memory:' })";

const app = new NewApp();

/** Runs tsc with the app's own TypeScript, on the package's declarations too. */
function compile(files: string[], compilerOptions: object): Promise<string> {
  const basics = { target: 'es2022', jsx: 'react-jsx', strict: true, types: [], skipDefaultLibCheck: true };
  app.write('tsconfig.json', JSON.stringify({ files, compilerOptions: { ...basics, ...compilerOptions } }));
  return app.bin('tsc');
}

/** The packages that importing an entry point loads. */
async function packagesLoadedBy(entryPoint: string): Promise<string[]> {
  app.write(
    'hooks.js',
    "import { writeSync } from 'node:fs'; export const load = (url, context, next) => (writeSync(1, url + '\\n'), next(url, context));",
  );
  const register = "(await import('node:module')).register('./hooks.js', import.meta.url)";
  const urls = await app.evaluate(`${register}; await import('${entryPoint}');`);
  return [...new Set(urls.match(/(?<=node_modules\/)(@[^/]+\/)?[^/]+/g))];
}

beforeAll(async () => {
  cpSync(new URL('app', import.meta.url), app.folder, { recursive: true });
  await app.install(tarball, ...TOOLS.map(locked));
});

describe('installed for the browser only', () => {
  test('no database driver and no Tiptap come along', () => {
    const optional = Object.keys(manifest.peerDependenciesMeta);
    expect(optional).toEqual(['@tiptap/pm', '@tiptap/react', '@tiptap/starter-kit', 'better-sqlite3', 'pg']);
    expect([...optional, 'react'].filter((name) => app.has(name))).toEqual(['react']);
  });

  test('createServer gives the npm install line', async () => {
    await expect(app.evaluate(START_SERVER)).rejects.toThrow(/npm install better-sqlite3@12$/m);
  });

  test('entity-admin/model loads MobX and nothing else', async () => {
    expect(await packagesLoadedBy('entity-admin/model')).toEqual(['entity-admin', 'mobx']);
  });

  test('entity-admin/csv loads without React, which entity-admin does load', async () => {
    expect(await packagesLoadedBy('entity-admin/csv')).not.toContain('react');
    expect(await packagesLoadedBy('entity-admin')).toContain('react');
  });

  test.each([false, true])(
    "the README's sample compiles with experimentalDecorators %s",
    async (experimentalDecorators) => {
      const readme = readFileSync(join(app.folder, 'node_modules/entity-admin/README.md'), 'utf8');
      const [, sample = ''] = /^```tsx\n(.*?)^```/ms.exec(readme) ?? [];
      expect(sample).toMatch(/@entity\(.*<EntityAdmin/s);
      app.write('src/sample.tsx', sample);
      const options = { module: 'preserve', noEmit: true, skipLibCheck: true, experimentalDecorators };
      expect(await compile(['src/sample.tsx'], options)).toBe('');
    },
  );

  test("the browser's declarations need no types of Node's or the server's", async () => {
    app.write(
      'src/entryPoints.ts',
      ['', '/model', '/csv', '/postgraphile', '/richtext']
        .map((path) => `import 'entity-admin${path}';`)
        .join('\n'),
    );
    expect(
      await compile(['src/entryPoints.ts', 'src/main.tsx'], {
        module: 'preserve',
        noEmit: true,
        lib: ['esnext', 'dom'],
      }),
    ).toBe('');
  });

  test('the entity-admin command generates models that compile', async () => {
    const schema = join(repository, 'test/unit/cli/csharpbot.graphql');
    await app.bin('entity-admin', 'generate', schema, '--out', 'src/generated');
    expect(
      await compile(['src/generated/index.ts'], { module: 'preserve', noEmit: true, skipLibCheck: true }),
    ).toBe('');
  });
});

describe('after running the line that createServer gave', () => {
  beforeAll(async () => {
    const complaint = await app.evaluate(
      `try { ${START_SERVER} } catch (error) { console.log(error.message) }`,
    );
    await app.install(...(complaint.split('npm install ')[1]?.split(' ') ?? []));
  });

  test('the server and the testing kit load in plain Node, and their declarations compile', async () => {
    const code = ['server', 'testing'].map((path) => `import 'entity-admin/${path}';`).join('\n');
    expect(await app.evaluate(code)).toBe('');
    app.write('src/entryPoints.ts', code);
    expect(
      await compile(['src/entryPoints.ts'], {
        module: 'preserve',
        noEmit: true,
        types: ['node'],
        lib: ['esnext', 'dom'],
      }),
    ).toBe('');
  });

  test('the example compiles without the members that the build strips as internal', async () => {
    cpSync(join(repository, 'example'), join(app.folder, 'example'), { recursive: true });
    const options = { module: 'preserve', noEmit: true, skipLibCheck: true, types: ['node'] };
    expect(await compile(['example/main.tsx', 'example/server/start.ts'], options)).toBe('');
  });

  test('a Vite build lists and edits records in Chromium, and GraphiQL opens', async () => {
    await compile(['src/server.ts'], {
      module: 'nodenext',
      rootDir: 'src',
      outDir: 'out',
      types: ['node'],
      skipLibCheck: true,
    });
    await app.bin('vite', 'build');
    const server = spawn(process.execPath, ['out/server.js'], {
      cwd: app.folder,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void server.kill());
    const { value: url } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    expect(url, 'the address that the server prints').toMatch(/^http:/);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());

    const page = await openPage(browser, `${url}/Note`);
    await signIn(page, 'admin@example.com');
    await page.getByRole('link', { name: 'Water the plants', exact: true }).waitFor();
    const table = page.getByRole('table');
    expect(await table.evaluate((element) => getComputedStyle(element).fontFamily)).toContain('system-ui');
    await page.getByRole('link', { name: 'Buy milk', exact: true }).click();
    await page.getByRole('link', { name: 'Edit', exact: true }).click();
    await page.getByRole('textbox', { name: 'Title' }).fill('Buy oat milk');
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await page.getByRole('heading', { name: 'Buy oat milk', exact: true }).waitFor();
    await page.goto('/Note');
    await table.getByRole('link', { name: 'Buy oat milk', exact: true }).waitFor();

    // The app has no graphiql of its own, so this is the copy in the package.
    await page.goto('/admin/graphiql');
    await page.getByRole('button', { name: /^Execute query/ }).waitFor();
  });
});

test('one import brings the rich text editor into a Vite build, in a script of its own', async () => {
  await app.install(...['@tiptap/pm', '@tiptap/react', '@tiptap/starter-kit'].map(locked));
  const read = (path: string) => readFileSync(join(app.folder, path), 'utf8');
  app.write('src/main.tsx', `import 'entity-admin/richtext';\n${read('src/main.tsx')}`);
  await app.bin('vite', 'build');
  const editors = readdirSync(join(app.folder, 'dist/assets')).filter((name) =>
    read(`dist/assets/${name}`).includes('ProseMirror'),
  );
  expect(editors).toEqual([expect.stringMatching(/^Editor-/)]);
  expect(read('dist/index.html')).not.toContain(editors[0]);
});
