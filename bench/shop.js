// A made-up shop, in which customers are joined by the products that both bought, and a few products are hubs.
import { seeded } from '../test/support/random.js';

const HUBS = 5;
export const GROUP = 20;
export const MAX_SHARED = 100;
export const SHOP = {
  name: 'shop',
  label: 'Customer',
  keyProperty: 'id',
  layers: [
    {
      name: 'bought',
      through: 'Product',
      maxShared: MAX_SHARED,
      path: [
        { types: ['PLACED'], label: 'Order' },
        { types: ['CONTAINS'], label: 'Product' },
        { types: ['CONTAINS'], label: 'Order' },
        { types: ['PLACED'] },
      ],
    },
  ],
};

/** Each customer places three orders, each of one hub and two products that the customer's group favours. */
export async function stock(other, from, to) {
  await other.run('CREATE INDEX IF NOT EXISTS FOR (product:Product) ON (product.id)');
  await other.run('CALL db.awaitIndexes()');
  const random = seeded(from);
  const products = (customers) => Math.ceil(customers / GROUP) * 10;
  await other.run('UNWIND range($from, $to - 1) AS id CREATE (:Product {id: id})', {
    from: BigInt(from === 0 ? -HUBS : products(from)),
    to: BigInt(products(to)),
  });
  for (let first = from; first < to; first += 2000) {
    const rows = Array.from({ length: Math.min(2000, to - first) }, (_, i) => {
      const favoured = () => 10 * Math.floor((first + i) / GROUP) + random.int(0, 9);
      const order = () => [-random.int(1, HUBS), favoured(), favoured()].map(BigInt);
      return { id: BigInt(first + i), orders: [order(), order(), order()] };
    });
    await other.run(
      `UNWIND $rows AS row CREATE (customer:Customer {id: row.id})
       WITH customer, row UNWIND row.orders AS items CREATE (customer)-[:PLACED]->(order:Order)
       WITH order, items UNWIND items AS id MATCH (product:Product {id: id}) CREATE (order)-[:CONTAINS]->(product)`,
      { rows },
    );
  }
}
