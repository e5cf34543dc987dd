import { lazyComponent } from '../lazyComponent.js';

/** Rich text for reading. The sanitiser is fetched for the pages that have some. */
export const RichText = lazyComponent('part', async () => (await import('./SanitisedHtml.js')).SanitisedHtml);
