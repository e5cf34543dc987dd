import type { CrudService } from 'entity-admin/model';
import { CategoryEntity, CustomerEntity, OrderEntity, ProductEntity } from '../../models/index.js';
import type { Dice } from './Dice.js';

/** Each product has its name, its price and the colour of its picture. */
const CATALOGUE: Record<string, Record<string, [string, string, string][]>> = {
  Drinks: {
    Coffee: [
      ['Espresso beans', '18.90', '#6f4e37'],
      ['Filter coffee', '12.40', '#a0714f'],
      ['Decaf beans', '19.50', '#8a6a55'],
    ],
    Tea: [
      ['Green tea', '8.75', '#5f9e62'],
      ['Earl Grey', '7.20', '#55678a'],
      ['Rooibos', '6.95', '#b5533c'],
    ],
  },
  Pantry: {
    Oils: [
      ['Olive oil', '24.00', '#8a9a3b'],
      ['Walnut oil', '31.25', '#b08d57'],
    ],
    Baking: [
      ['Rye flour', '3.10', '#a39478'],
      ['Cane sugar', '2.85', '#c9a66b'],
      ['Cocoa powder', '11.60', '#5b3a29'],
      ['Vanilla pods', '42.00', '#3e3428'],
    ],
  },
};

const CUSTOMERS: Record<string, string[]> = {
  'Harbour Café': ['Nora Lind', 'Peter Quinn'],
  'Hotel Alpenblick': ['Jürgen Maier', 'Sofia Conti', 'Lena Vogt'],
  'Bakery Moreau': ['Élise Moreau'],
  'Green Fork Canteen': ['Omar Said', 'Tess Walker'],
  'Corner Deli': ['Ivan Petrov'],
};

const ORDERS = 30;

/** A bag in one colour. */
const pictureOf = (name: string, colour: string) =>
  new File(
    [
      `<svg xmlns="http://www.w3.org/2000/svg" width="240" height="240" viewBox="0 0 24 24"><path fill="#f3efe8" d="M0 0h24v24H0z"/><path fill="${colour}" d="M7 3h10v3l2 4v11H5V10l2-4z"/><circle cx="12" cy="14" r="3.5" fill="#fff" opacity=".85"/></svg>`,
    ],
    `${name}.svg`,
    { type: 'image/svg+xml' },
  );

async function seedProducts(service: CrudService, dice: Dice) {
  const products = [];
  for (const [name, groups] of Object.entries(CATALOGUE)) {
    const parentId = dice.id();
    await service.create(CategoryEntity, [{ id: parentId, name }]);
    for (const [group, items] of Object.entries(groups)) {
      const categoryId = dice.id();
      await service.create(CategoryEntity, [{ id: categoryId, name: group, parentId }]);
      const rows = items.map(([product, price, colour]) => ({
        id: dice.id(),
        name: product,
        price,
        categoryId,
        stock: dice.between(10, 40) * 10,
        image: pictureOf(product, colour),
        description: `<p><strong>${product}</strong> for cafés &amp; kitchens.</p><ul><li><p>Comes in cases of ${dice.pick([6, 12])}</p></li><li><p>Keep cool and dry</p></li></ul>`,
      }));
      products.push(...(await service.create(ProductEntity, rows)));
    }
  }
  return products;
}

export async function seedSales(service: CrudService, dice: Dice): Promise<void> {
  const products = await seedProducts(service, dice);
  const customers = Object.entries(CUSTOMERS).map(([name, people]) => ({
    id: dice.id(),
    name,
    vatNumber: `DE${dice.between(100_000_000, 999_999_999)}`,
    deliveryDays: dice.some(['MON', 'TUE', 'WED', 'THU', 'FRI'] as const, 2),
    contacts: people.map((person, at) => ({
      id: dice.id(),
      name: person,
      email: `buyer${at + 1}@example.com`,
    })),
  }));
  await service.create(CustomerEntity, customers);

  const orders = Array.from({ length: ORDERS }, (_, at) => {
    const customer = dice.pick(customers);
    const status = at < 20 ? ('SHIPPED' as const) : at < 26 ? ('CONFIRMED' as const) : ('DRAFT' as const);
    return {
      id: dice.id(),
      status,
      carrier: status === 'SHIPPED' ? ('VAN' as const) : null,
      customerId: customer.id,
      contactId: dice.pick(customer.contacts).id,
      lines: dice.some(products, dice.between(1, 5)).map(({ id, price }, place) => ({
        id: dice.id(),
        position: place + 1,
        productId: id,
        unitPrice: price,
        quantity: dice.between(1, 12),
        discount: dice.chance(20) ? '0.1' : null,
      })),
    };
  });
  await service.create(OrderEntity, orders);
}
