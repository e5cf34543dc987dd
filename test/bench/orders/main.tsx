import { EntityAdmin } from 'entity-admin';
import 'entity-admin/styles.css';
import { createRoot } from 'react-dom/client';
import { orderModels } from './models.js';

createRoot(document.getElementById('root')!).render(<EntityAdmin models={orderModels} url="/api" />);
