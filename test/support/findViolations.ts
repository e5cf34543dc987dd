import axe from 'axe-core';
import type { Page } from 'playwright-core';

/**
 * What axe-core finds on the page as it is now, in the light and the dark theme, as one line for each element.
 * The page has to follow the system's theme, as the admin does until a user picks one.
 *
 * @example
 * expect(await findViolations(page)).toEqual([]);
 */
export async function findViolations(page: Page, options: axe.RunOptions = {}): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const wasDark = await page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches);
  const found: string[] = [];
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    const violations = await page.evaluate(async (given) => {
      // Contrast is measured on final colours, so scripts get a frame to react and transitions have to end.
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      const ending = document
        .getAnimations()
        .filter(({ effect }) => effect?.getTiming().iterations !== Infinity);
      await Promise.allSettled(ending.map(({ finished }) => finished));
      const inPage = (window as unknown as { axe: typeof axe }).axe;
      return (await inPage.run(document, { resultTypes: ['violations'], ...given })).violations;
    }, options);
    for (const { id, nodes } of violations)
      found.push(...nodes.map((node) => `${colorScheme}: ${id}: ${node.html}: ${node.failureSummary}`));
  }
  await page.emulateMedia({ colorScheme: wasDark ? 'dark' : 'light' });
  return found;
}
