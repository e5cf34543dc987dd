import { customise, EntityAdmin } from 'entity-admin';
import 'entity-admin/styles.css';
import { createRoot } from 'react-dom/client';
import { models, Order, Shipment } from '../../fixtures/actions/models.js';

const orders = customise(Order, {
  bulkActions: [
    {
      label: 'Get a quote',
      input: Shipment,
      run(ids, { input, notify }) {
        const { carrier, parcels } = input as Shipment;
        if (parcels > 9) throw new Error('That is freight.');
        notify(`${carrier} takes ${ids.length * parcels} parcels.`);
      },
    },
  ],
});

createRoot(document.getElementById('root')).render(<EntityAdmin models={models} customisations={[orders]} />);
