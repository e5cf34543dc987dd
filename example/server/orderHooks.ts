import { EntityError } from 'entity-admin/model';
import { hooks } from 'entity-admin/server';
import { OrderEntity, OrderLineEntity, ProductEntity } from '../models/index.js';

export const orderHooks = hooks(OrderEntity, {
  async beforeSave(order, { before, database }) {
    if (!before) order.number = await database.nextNumber('order');
  },
  actions: {
    async confirm(order, { database }) {
      if ((await database.count(OrderLineEntity, { where: { orderId: order.id } })) === 0)
        throw new EntityError('VALIDATION', `Order ${order.number} has no lines yet.`);
      order.status = 'CONFIRMED';
    },
    async ship(order, { input, database }) {
      const lines = await database.get(OrderLineEntity, { where: { orderId: order.id } });
      // The lock makes other shipments of these products wait, and then read the stock that this one leaves.
      const products = await database.get(ProductEntity, {
        where: { id: { in: lines.map(({ productId }) => productId) } },
        lock: true,
      });
      const remaining = products.map(({ id, name, stock }) => {
        const needed = lines.reduce((sum, line) => sum + (line.productId === id ? line.quantity : 0), 0);
        if (needed > stock)
          throw new EntityError(
            'VALIDATION',
            `Not enough ${name} in stock: ${needed} ordered, ${stock} left.`,
          );
        return { id, stock: stock - needed };
      });
      await database.update(ProductEntity, remaining);
      order.status = 'SHIPPED';
      order.carrier = input.carrier;
      order.trackingNumber = input.trackingNumber;
    },
  },
});
