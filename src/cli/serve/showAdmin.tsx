import { createRoot } from 'react-dom/client';
import { EntityAdmin } from '../../screens/EntityAdmin.js';
import { chooseModels, type ModelModule } from './chooseModels.js';

export interface PageSettings {
  title: string;
  isWritable: boolean;
}

/** The start of the page that `serve` bundles. It runs in the browser. */
export function showAdmin(modules: readonly ModelModule[], { title, isWritable }: PageSettings): void {
  const { models } = chooseModels(modules, isWritable);
  const root = createRoot(document.getElementById('root') as HTMLElement);
  root.render(<EntityAdmin models={models} title={title} />);
}
